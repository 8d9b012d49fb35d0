// A balance that deposits must never push past LIMIT. With SLACK set, one deposit too many gets in.
module ledger(input clock, input deposit, input withdraw, input [1:0] amount);
  parameter LIMIT = 6;
  reg [3:0] balance = 0;
  always @(posedge clock)
    if (deposit && balance + amount <= LIMIT + `SLACK) balance <= balance + amount;
    else if (withdraw && amount <= balance) balance <= balance - amount;
  always @* assert(balance <= LIMIT);
endmodule
