"""Drives the solver named on the command line through pySMT, and prints its verdicts."""

import sys

from pysmt.logics import UFLIRA
from pysmt.shortcuts import Equals, ForAll, Int, Solver, Symbol, get_env
from pysmt.typing import INT, FunctionType


def main(command: list[str]) -> None:
    get_env().factory.add_generic_solver("chronosmt", command, [UFLIRA])
    coins, n = Symbol("coins", INT), Symbol("n", INT)
    fee = Symbol("fee", FunctionType(INT, [INT]))
    with Solver(name="chronosmt", logic=UFLIRA) as solver:
        solver.add_assertion(Equals(coins * 5, Int(35)))
        print(solver.is_sat(coins > 7))
        print(solver.is_valid(ForAll([n], fee(n) < n).Implies(fee(coins) <= 6)))
        # This comes last: pySMT misreads the next `success` after a value, from any solver.
        print(solver.solve(), solver.get_value(coins))


if __name__ == "__main__":
    main(sys.argv[1:])
