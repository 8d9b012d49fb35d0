// Procedures whose names end in Bad must fail, and all others verify.

type Account;
var balance: [Account]int;

function fee(int): int;
axiom (forall n: int :: {fee(n)} 0 <= n ==> 0 <= fee(n) && fee(n) <= n);

procedure Transfer(from: Account, to: Account, amount: int)
  requires from != to;
  modifies balance;
  ensures balance[from] + balance[to] == old(balance[from] + balance[to]);
{
  balance[from] := balance[from] - amount;
  balance[to] := balance[to] + amount;
}

procedure TransferBad(from: Account, to: Account, amount: int)
  modifies balance;
  ensures balance[to] == old(balance[to]) + amount;
{
  balance[from] := balance[from] - amount;
  balance[to] := balance[to] + amount;
}

procedure Charge(prices: [int]int, n: int) returns (net: [int]int)
  requires (forall k: int :: 0 <= prices[k]);
  ensures (forall k: int :: 0 <= k && k < n ==> 0 <= net[k]);
{
  var i: int;
  i := 0;
  while (i < n)
    invariant (forall k: int :: 0 <= k && k < i ==> 0 <= net[k]);
  {
    net[i] := prices[i] - fee(prices[i]);
    i := i + 1;
  }
}

procedure FeeBad(n: int)
  requires 0 <= n;
{
  assert fee(n) < n;
}
