"""Salary. s is arbitrary; `substitute(expr, {s: Lambda(x, scaled_salary(x))})` puts in the usual scale."""

from sympy import Sum

from symbolic_pensions.actuarial.discrete.ages import j, x, y
from symbolic_pensions.actuarial.quantity import function, quantity, symbol

__all__ = ["SS", "S", "entry_salary", "inflation", "productivity", "s", "scaled_salary"]

s = function("s", "s_{#1}", "salary for the year of age", positive=True)
S = quantity("S", x, Sum(s(j), (j, y, x - 1)), "S_{#1}", "total salary paid from entry until this age")

SS = function("SS", "(SS)_{#1}", "merit scale: how pay varies with age alone", positive=True)
entry_salary = symbol("entry_salary", "s_{y}", "salary in the first year of service", positive=True)
inflation = symbol("inflation", "I", "yearly rise in prices")
productivity = symbol("productivity", "P", "yearly rise in pay from productivity")

scaled_salary = quantity(
    "scaled_salary",
    x,
    entry_salary * SS(x) / SS(y) * ((1 + inflation) * (1 + productivity)) ** (x - y),
    r"\hat{s}_{#1}",
    "salary projected from entry with merit, inflation and productivity",
)
