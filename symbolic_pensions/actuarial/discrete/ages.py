"""Whole ages, terms and indices."""

from symbolic_pensions.actuarial.quantity import symbol
from symbolic_pensions.prover.shared_names import share

__all__ = ["j", "k", "n", "r", "t", "x", "y", "z"]

y = symbol("y", meaning="age at entry", integer=True)
x = symbol("x", meaning="attained age", integer=True)
z = symbol("z", meaning="first age at which a benefit vests", integer=True)
r = symbol("r", meaning="normal retirement age", integer=True)
n = symbol("n", meaning="a term in whole years", integer=True)
t = symbol("t", meaning="plan year", integer=True)
k = symbol("k", integer=True)
j = symbol("j", integer=True)

share(n, r, x)
