"""Mutate true claims, and look for a mutant that is proved although it is numerically false.

python -m benchmarks.mutation 10000 --jobs 2
"""

import argparse
import sys
import time
from concurrent.futures import ProcessPoolExecutor
from functools import cache, partial

from tests.prover.mutants import ORIGINALS, judge, mutants, tally


@cache
def sample(count, seed):
    return mutants(ORIGINALS, count, seed)


def verdict(count, seed, timeout, number):
    """A worker draws the same sample for itself, as arbitrary functions lose their signs when pickled."""
    return judge(sample(count, seed)[number], timeout)


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("count", type=int)
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--jobs", type=int, default=1)
    parser.add_argument("--timeout", type=float, default=2, help="seconds for each proof")
    options = parser.parse_args()
    start = time.monotonic()
    drawn = sample(options.count, options.seed)
    verdicts = []
    with ProcessPoolExecutor(options.jobs) as pool:
        work = partial(verdict, options.count, options.seed, options.timeout)
        for mutant, found in zip(drawn, pool.map(work, range(len(drawn)), chunksize=10), strict=True):
            verdicts.append(found)
            if found == "false proof":
                print(f"FALSE PROOF: {mutant}", flush=True)
            if len(verdicts) % 500 == 0:
                print(f"{len(verdicts)}: {tally(verdicts)}", file=sys.stderr, flush=True)
    print(f"{len(set(drawn))} distinct mutants of {len(ORIGINALS)} true claims, seed {options.seed}")
    for name, count in ({"false proof": 0} | tally(verdicts)).items():
        print(f"{name:12}{count:6}")
    print(f"{time.monotonic() - start:.0f} s with {options.jobs} process(es), {options.timeout:g} s a proof")
    return int("false proof" in verdicts)


if __name__ == "__main__":
    sys.exit(main())
