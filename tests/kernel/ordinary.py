"""Symbols and functions as a user declares them: sympy's own, with assumptions."""

from sympy import Function, Symbol, symbols
from sympy.core.function import AppliedUndef

from symbolic_pensions.kernel.syntax import Kind

a, b, h, s, t, x, y = symbols("a b h s t x y", real=True)
j, k, m, n = symbols("j k m n", integer=True)
p = Symbol("p", positive=True)
f, g = Function("f", real=True), Function("g", real=True)
l = Function("l", real=True, regularity=Kind.LIFE_TABLE)
bent = Function("bent", real=True, regularity=Kind.CONTINUOUS)
jumpy = Function("jumpy", real=True, regularity=Kind.PIECEWISE)


def as_declared(source):
    """The expression with these symbols and functions for the kernel's of the same names."""
    declared = source.xreplace({symbol: globals()[symbol.name] for symbol in source.atoms(Symbol)})
    return declared.replace(lambda e: isinstance(e, AppliedUndef), lambda e: globals()[e.name](*e.args))
