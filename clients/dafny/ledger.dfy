// Methods whose names end in Bad must fail, and all others verify.

datatype Ledger = Empty | Entry(amount: nat, rest: Ledger)

function Total(ledger: Ledger): int {
  match ledger
  case Empty => 0
  case Entry(amount, rest) => amount + Total(rest)
}

lemma TotalIsNotNegative(ledger: Ledger)
  ensures Total(ledger) >= 0
{
}

method Withdraw(balance: nat, amount: nat) returns (left: nat)
  ensures left <= balance
{
  left := if amount <= balance then balance - amount else balance;
}

method WithdrawBad(balance: nat, amount: nat) returns (left: int)
  ensures left >= 0
{
  left := balance - amount;
}
