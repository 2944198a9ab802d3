"""Commutation functions. Ages are real, and each sum runs over steps of a year from its own age."""

from sympy import Derivative, Expr, Integral, Sum, oo

from symbolic_pensions.actuarial.quantity import symbol
from symbolic_pensions.actuarial.standard.family import Form, actuarial, family, one_of
from symbolic_pensions.actuarial.standard.interest import v
from symbolic_pensions.actuarial.standard.mortality import deaths, lives
from symbolic_pensions.actuarial.standard.status import Status

__all__ = ["commutation"]

t, k = symbol("t"), symbol("k", integer=True)

LETTERS = {
    "D": "discounted survivors",
    "N": "sum of D from an age on",
    "S": "sum of N from an age on",
    "C": "discounted deaths",
    "M": "sum of C from an age on",
    "R": "sum of M from an age on",
}


@family
def commutation(letter: str, life: Status, continuous: bool = False) -> Form:
    meaning = one_of("a commutation function", letter, LETTERS) + ", continuous" * continuous
    notation = actuarial(rf"\bar{{{letter}}}" if continuous else letter, life.subscript, life.superscript)
    body = _column(letter, life, continuous)
    return Form(letter + "_bar" * continuous, body, notation, meaning, of_the_living=False)


def _column(letter: str, life: Status, continuous: bool) -> Expr:
    first = "D" if letter in "DNS" else "C"
    if letter in "SR":  # the sum of sums, with like terms gathered
        return Sum((k + 1) * commutation(first, life.after(k), continuous), (k, 0, oo))
    if continuous:
        claims = -(v ** (life.age + t)) * Derivative(life.lives(t), t)
        rate = commutation("D", life.after(t)) if first == "D" else claims
        return Integral(rate, (t, 0, 1 if letter == first else oo))
    if letter != first:
        return Sum(commutation(first, life.after(k)), (k, 0, oo))
    return v**life.age * lives(life) if letter == "D" else v ** (life.age + 1) * deaths(life)
