"""The claim set through `prove` and through plain sympy, in one run: python -m benchmarks.claims_speed"""

import statistics
import subprocess
import sys
import time
from collections import Counter
from contextlib import suppress

import sympy

from symbolic_pensions import prove
from symbolic_pensions.kernel.deadline import OutOfTime
from symbolic_pensions.parser import parse_problem
from symbolic_pensions.prover.clock import GRACE, until
from tests.claims.claims import CLAIMS
from tests.claims.outside import ROWS
from tests.claims.vocabulary import hypotheses

SECONDS_PER_CLAIM = 10


def timed(work):
    start = time.perf_counter()
    return work(), time.perf_counter() - start


def ours(claim):
    return prove(claim.statement, hypotheses(claim), timeout=SECONDS_PER_CLAIM).verdict


def plain_sympy(claim):
    """It has no place for hypotheses, and is asked only whether the difference is 0 or has the sign."""
    relation = claim.statement

    def decide():
        return relation.func(sympy.simplify((relation.lhs - relation.rhs).doit()), 0) == sympy.true

    with suppress(OutOfTime, Exception):
        return "proved" if until(time.monotonic() + SECONDS_PER_CLAIM - GRACE, decide) else "undecided"
    return "undecided"


def outside(row):
    problem = parse_problem(row["claim"], row["given"])
    return prove(problem.claim, problem.given, timeout=SECONDS_PER_CLAIM).verdict


def report_outside():
    """These are typed, and rest on hypotheses that plain sympy has no place for."""
    runs = [(row, *timed(lambda row=row: outside(row))) for row in ROWS]
    print("\noutside claims")
    for holds in (True, False):
        print(
            f"  {holds} claims:",
            dict(Counter(str(verdict) for row, verdict, _ in runs if row["holds"] == holds)),
        )
    print(
        f"  median true claim {statistics.median(seconds for row, _, seconds in runs if row['holds']):.3f} s"
    )


def main():
    imports = [
        timed(lambda: subprocess.run([sys.executable, "-c", "import sympy"], check=True))[1] for _ in range(5)
    ]
    print(f"python -c 'import sympy': {statistics.median(imports):.3f} s")
    totals = []
    for decide in (ours, plain_sympy):
        sympy.core.cache.clear_cache()
        runs = [(claim, *timed(lambda claim=claim, decide=decide: decide(claim))) for claim in CLAIMS]
        true = [seconds for claim, _, seconds in runs if claim.holds]
        slowest = max(runs, key=lambda run: run[2])
        totals.append(sum(seconds for *_, seconds in runs))
        print(f"\n{decide.__name__}")
        for holds in (True, False):
            print(
                f"  {holds} claims:",
                dict(Counter(str(verdict) for c, verdict, _ in runs if c.holds == holds)),
            )
        print(f"  median true claim {statistics.median(true):.3f} s, whole set {totals[-1]:.1f} s")
        print(f"  slowest {slowest[2]:.2f} s ({slowest[0].name})")
    print(f"\nours / plain sympy: {totals[0] / totals[1]:.3f}")
    report_outside()


if __name__ == "__main__":
    main()
