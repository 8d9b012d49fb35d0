#!/usr/bin/env python3
"""Times large generated scripts at a size and a tenth of it, and finds how late a timeout can be."""

import argparse
import subprocess
import tempfile
import time
from collections.abc import Callable

SIGNATURE = "(declare-sort U 0)(declare-fun f (U U) U)(declare-const a U)(declare-const x Int)(declare-const p Bool)"
BITS = "(_ BitVec 32)"
# The timeouts tried, spread evenly over the time that the check takes without one.
TIMEOUTS = 16

Script = Callable[[int], str]


def each(count: int, text: Callable[[int], str]) -> str:
    return "".join(map(text, range(count)))


def constants(count: int, sort: str) -> str:
    return each(count, lambda i: f"(declare-const x{i} {sort})")


def nest(count: int, head: str, leaf: str) -> str:
    return head * count + leaf + ")" * count


def shared(leaf: str, step: str) -> Script:
    return lambda n: (
        f"(assert (let ((t {leaf})) {nest(n, f'(let ((t {step})) ', f'(distinct t {leaf})')}))"
    )


def distinct(sort: str) -> Script:
    return lambda n: (
        f"{constants(n, sort)}(assert (distinct {each(n, lambda i: f'x{i} ')}))"
    )


def chain(sort: str) -> Script:
    return lambda n: (
        constants(n + 1, sort)
        + each(n, lambda i: f"(assert (= x{i} x{i + 1}))")
        + f"(assert (distinct x0 x{n}))"
    )


def congruences(n: int) -> str:
    towers = " ".join(nest(n // 2, "(f a ", leaf) for leaf in "ab")
    return f"(declare-const b U)(assert (or p (= a b)))(assert (or (not p) (= b a)))(assert (distinct {towers}))"


def stores(formula: str) -> Script:
    signature = "(declare-const m (Array Int Int))(declare-fun h ((Array Int Int)) Int)"
    return lambda n: (
        f"{signature}(assert (let ((s {'(store ' * n}m{each(n, lambda i: f' {i} {i})')})) {formula}))"
    )


def constructors(n: int) -> str:
    return (
        "(declare-datatype L ((nil) (cons (head U) (tail L))))(declare-const l L)(declare-const k L)"
        f"(assert (or p (= l {nest(n, '(cons a ', 'k')})))(assert (or (not p) (distinct l k)))"
    )


def matching(n: int) -> str:
    axiom = "(forall ((y U)) (! (= (f a y) y) :pattern ((f a y))))"
    return f"(assert {axiom})(assert (distinct a {nest(n, '(f a ', 'a')}))"


def differences(n: int) -> str:
    return constants(n + 1, "Int") + each(n, lambda i: f"(assert (< x{i} x{i + 1}))")


def rounds(n: int) -> str:
    return each(
        n,
        lambda i: (
            f"(push)(declare-const y Int)(assert (and (< x y {i}) (= (f a a) a)))(check-sat)(pop)"
        ),
    )


def frames(n: int) -> str:
    return each(n, lambda i: f"(push)(assert (< x {-i}))") + "(check-sat)" + "(pop)" * n


CASES: dict[str, tuple[int, str, Script]] = {
    "not": (10**6, "sat", lambda n: f"(assert {nest(n, '(not ', 'p')})"),
    "let": (10**6, "sat", lambda n: f"(assert {nest(n, '(let ((p (not p))) ', 'p')})"),
    "applications": (
        10**6,
        "sat",
        lambda n: f"(assert (distinct a {nest(n, '(f a ', 'a')}))",
    ),
    "congruences": (10**6, "unsat", congruences),
    "shared-applications": (10**5, "sat", shared("a", "(f t t)")),
    "shared-formulas": (
        10**5,
        "sat",
        shared("(< x 0)", "(xor (and t (< x 1)) (or t (< x 2)))"),
    ),
    "distinct-declared": (50_000, "sat", distinct("U")),
    "distinct-integers": (50_000, "sat", distinct("Int")),
    "distinct-bits": (50_000, "sat", distinct(BITS)),
    "chain-declared": (200_000, "unsat", chain("U")),
    "chain-integers": (200_000, "unsat", chain("Int")),
    "chain-bits": (200_000, "unsat", chain(BITS)),
    "differences": (200_000, "sat", differences),
    "stores": (200_000, "sat", stores("(distinct x (select s x))")),
    "stores-as-argument": (200_000, "sat", stores("(distinct (h m) (h s))")),
    "constructors": (500_000, "sat", constructors),
    "matching": (500_000, "unsat", matching),
    "numeral": (100_000, "sat", lambda n: f"(assert (= (* 3 x) {'9' * n}))"),
    "rounds": (50_000, "sat", rounds),
    "frames": (50_000, "sat", frames),
}


def cost(command: list[str], script: str, answer: str) -> str:
    """The CPU time and peak memory of a run. GNU time forks small, so its own memory doesn't count."""
    with tempfile.NamedTemporaryFile("w", suffix=".smt2") as file:
        file.write(f"{script}(check-sat)")
        file.flush()
        run = subprocess.run(
            ["time", "-f", "%U %S %M", *command, file.name],
            capture_output=True,
            text=True,
            check=True,
        )
    if run.stdout.split()[-1] != answer:
        raise SystemExit(f"expected {answer}, got {run.stdout[-200:]}")
    user, system, kilobytes = map(float, run.stderr.split()[-3:])
    return f"{user + system:5.2f} s {kilobytes / 1024:4.0f} MB"


def check_time(command: list[str], script: str, milliseconds: int) -> float:
    """The seconds from sending the last check to reading its answer."""
    with subprocess.Popen(
        command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True
    ) as solver:
        assert solver.stdin and solver.stdout
        print(
            f'{script}(set-option :timeout {milliseconds})(echo "ready")',
            file=solver.stdin,
            flush=True,
        )
        while "ready" not in (line := solver.stdout.readline()):
            if not line:
                raise SystemExit("the solver ended early")
        start = time.perf_counter()
        print("(check-sat)", file=solver.stdin, flush=True)
        solver.stdout.readline()
        return time.perf_counter() - start


def lateness(command: list[str], script: str) -> str:
    # Earlier checks would fill the pipe with replies.
    if "(check-sat)" in script:
        return ""
    whole = check_time(command, script, 0)
    limits = {1 + int(1000 * whole * i / TIMEOUTS) for i in range(TIMEOUTS)}
    return f"{max(0, *(1000 * check_time(command, script, limit) - limit for limit in limits)):4.0f} ms"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("command", help="the program, with any flags")
    parser.add_argument("cases", nargs="*", help=f"all, or some of: {', '.join(CASES)}")
    args = parser.parse_args()
    command = args.command.split()
    print(f"{'input':20} {'size':>9}  {'a tenth':>15}  {'all':>15}  {'late by':>7}")
    for name in args.cases or CASES:
        size, answer, script = CASES[name]
        tenth, whole = (SIGNATURE + script(n) for n in (size // 10, size))
        costs = "  ".join(cost(command, text, answer) for text in (tenth, whole))
        print(f"{name:20} {size:9,}  {costs}  {lateness(command, whole)}", flush=True)


if __name__ == "__main__":
    main()
