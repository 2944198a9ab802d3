"""Time `lambdify` beside hand-written NumPy, sympy's lambdify and nested scipy quad, in one run.

python -m benchmarks.lambdify_speed
"""

import platform
import time
import tracemalloc

import numpy as np
import sympy
from rich.console import Console
from rich.table import Table
from scipy.integrate import quad
from sympy import Function, Integral, Lambda, Sum, exp, log, symbols

from symbolic_pensions import lambdify
from symbolic_pensions.tables.life import LifeTable

A, B, C = 0.00022, 2.7e-6, 1.124
RETIREMENT, OMEGA, INTEREST, FORCE = 65, 110, 0.05, 0.05
# The peers that take one member at a time get only this many.
PEER_MEMBERS, PEER_AGES = 200, 200

x, y, u, delta, i, benefit = symbols("x y u delta i benefit", real=True)
entry, attained, k = symbols("entry attained k", integer=True)
l = Function("l")
MAKEHAM = Lambda(x, exp(-A * x - B * (C**x - 1) / log(C)))


def makeham(age):
    return np.exp(-A * age - B * (C**age - 1) / np.log(C))


TABLE = LifeTable([*(1 - makeham(np.arange(1.0, OMEGA + 1)) / makeham(np.arange(OMEGA))), 1])


def annuity(age, first, last):
    return Sum((1 + i) ** (age - k) * l(k) / l(age), (k, first, last))


def pension(age):
    return benefit * annuity(age, RETIREMENT, OMEGA)


def service(age):
    return annuity(age, age, RETIREMENT - 1)


LIABILITY = pension(attained) - pension(entry) / service(entry) * service(attained)
NESTED = Integral(exp(-delta * (y - x)) * l(y) / l(x), (y, u, OMEGA), (u, x, OMEGA))


def commutation_columns(entry, attained, benefit, interest):
    ages = np.arange(OMEGA + 1)
    D = (1 + interest) ** -ages.astype(float) * TABLE.l(ages)
    N = np.cumsum(D[::-1])[::-1]
    retired = N[RETIREMENT]
    return benefit * retired / D[attained] * (1 - (N[attained] - retired) / (N[entry] - retired))


NODES, WEIGHTS = np.polynomial.legendre.leggauss(64)


def single_integral(ages, force):
    half = (OMEGA - ages) / 2
    term = half[:, None] * (NODES + 1)
    return half * ((term * np.exp(-force * term) * makeham(ages[:, None] + term)) @ WEIGHTS) / makeham(ages)


def nested_quad(ages, force):
    def deferred(start, age):
        return quad(lambda end: np.exp(-force * (end - age)) * makeham(end), start, OMEGA)[0]

    return np.array([quad(deferred, age, OMEGA, args=(age,))[0] / makeham(age) for age in ages])


def members(count):
    random = np.random.default_rng(0)
    entered = random.integers(20, 60, count)
    return entered, random.integers(entered, RETIREMENT), random.uniform(5e3, 5e4, count), INTEREST


def measure(function, arguments):
    """The result, the least CPU time of several calls, and the peak memory of one."""
    times = []
    while len(times) < 3 or (sum(times) < 0.5 and len(times) < 200):
        start = time.process_time()
        result = function(*arguments)
        times.append(time.process_time() - start)
    tracemalloc.start()
    function(*arguments)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return result, min(times), peak


def compare(report, task, arguments, by_hand, **others):
    expected, base, peak = measure(by_hand, arguments)
    report.add_row(task, "hand-written NumPy", f"{base * 1e3:.2f}", "1.0", f"{peak / 1e6:.1f}", "")
    for name, function in others.items():
        result, seconds, peak = measure(function, arguments)
        difference = np.abs(result - expected).max() / np.abs(expected).max()
        figures = f"{seconds * 1e3:.2f}", f"{seconds / base:.1f}", f"{peak / 1e6:.1f}", f"{difference:.0e}"
        report.add_row("", name.replace("_", " "), *figures)
    report.add_section()


def main():
    report = Table("task", "method", "CPU ms", "ratio", "peak MB", "difference")
    arguments = (entry, attained, benefit, i)
    ours = lambdify(arguments, LIABILITY, functions={l: TABLE.l})
    # sympy's takes no array as the bound of a sum.
    theirs = np.vectorize(sympy.lambdify(arguments, LIABILITY, [{"l": TABLE.l}, "numpy"]))
    for count in (PEER_MEMBERS, 10**6, 10**7):
        peers = {"sympy_lambdify": theirs} if count == PEER_MEMBERS else {}
        compare(report, f"{count:,} members", members(count), commutation_columns, lambdify=ours, **peers)
    ours = lambdify((x, delta), NESTED, functions={l: MAKEHAM})
    for count in (PEER_AGES, 2_000, 20_000):
        peers = {"nested_quad": nested_quad} if count == PEER_AGES else {}
        ages = np.linspace(20, 100, count)
        compare(report, f"{count:,} ages", (ages, FORCE), single_integral, lambdify=ours, **peers)
    console = Console(width=100)
    console.print(report)
    console.print(f"Python {platform.python_version()}, NumPy {np.__version__}, {platform.machine()}")


if __name__ == "__main__":
    main()
