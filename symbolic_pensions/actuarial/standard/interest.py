"""The rate of interest, and the other rates that are equivalent to it."""

from sympy import Expr, log, oo

from symbolic_pensions.actuarial.quantity import quantity, symbol
from symbolic_pensions.actuarial.standard.family import Form, actuarial, family, shown

__all__ = ["alpha", "beta", "d", "delta", "i", "nominal_discount", "nominal_interest", "v"]

i = symbol("i", meaning="yearly rate of interest")
v = quantity("v", (), 1 / (1 + i), "v", "value now of 1 due in a year")
d = quantity("d", (), i / (1 + i), "d", "yearly rate of discount")
delta = quantity("delta", (), log(1 + i), r"\delta", "force of interest")


def discount(time: Expr, rate: Expr = i, moment: Expr = 1) -> Expr:
    return v ** (moment * time) if rate == i else (1 + rate) ** (-moment * time)


@family
def nominal_interest(payments_per_year: Expr, rate: Expr = i) -> Form:
    m = payments_per_year
    body = log(1 + rate) if m is oo else m * ((1 + rate) ** (1 / m) - 1)
    return _convertible("i", m, rate, body, "nominal rate of interest")


@family
def nominal_discount(payments_per_year: Expr, rate: Expr = i) -> Form:
    m = payments_per_year
    body = log(1 + rate) if m is oo else m * (1 - discount(1 / m, rate))
    return _convertible("d", m, rate, body, "nominal rate of discount")


@family
def alpha(payments_per_year: Expr) -> Form:
    m = payments_per_year
    body = i * d / (nominal_interest(m) * nominal_discount(m))
    return _factor("alpha", m, body, "factor on the yearly annuity in the m-thly one, under uniform deaths")


@family
def beta(payments_per_year: Expr) -> Form:
    m = payments_per_year
    body = (i - nominal_interest(m)) / (nominal_interest(m) * nominal_discount(m))
    return _factor("beta", m, body, "deduction that gives the m-thly annuity, under uniform deaths")


def _convertible(letter: str, m: Expr, rate: Expr, body: Expr, meaning: str) -> Form:
    notation = actuarial(letter, shown(rate, r"@\,{}"), _frequency(m))
    meaning += ", convertible " + ("continuously" if m is oo else "m times a year")
    return Form(letter + ("_oo" if m is oo else "_mthly"), body, notation, meaning)


def _factor(name: str, m: Expr, body: Expr, meaning: str) -> Form:
    return Form(
        name + "_oo" * (m is oo),
        body,
        f"\\{name}{_frequency(m)}",
        meaning.replace("m-thly", "continuous") if m is oo else meaning,
    )


def _frequency(m: Expr) -> str:
    return shown(m, "({})") or r"(\infty)"
