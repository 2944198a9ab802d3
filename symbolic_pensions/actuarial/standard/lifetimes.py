"""Means, variances and chances for the future lifetimes T(x) and K(x), as integrals and sums on the table."""

from collections.abc import Mapping
from functools import cache
from typing import Any

from sympy import Basic, Dummy, Expr, Integral, Piecewise, Sum, Symbol, Tuple, floor, oo, sympify
from sympy.logic.boolalg import Boolean

from symbolic_pensions.actuarial.quantity import function, quantity_class, symbol
from symbolic_pensions.actuarial.standard.family import Form, Standard, actuarial, family
from symbolic_pensions.actuarial.standard.granted import granted
from symbolic_pensions.actuarial.standard.mortality import density, failure
from symbolic_pensions.actuarial.standard.status import Joint, LastSurvivor, Life, Select, Status
from symbolic_pensions.kernel.syntax import rebuild
from symbolic_pensions.render.layout import is_tall
from symbolic_pensions.render.printer import latex
from symbolic_pensions.render.text import text

__all__ = [
    "covariance",
    "curtate_lifetime",
    "expectation",
    "future_lifetime",
    "probability",
    "variance",
]

# A lifetime has no value of its own, so outside a mean it is only an unknown function of the ages.
_random = function("lifetime")


@family
def future_lifetime(life: Status) -> Form:
    return Form("T", _unknown(life), actuarial("T", life.subscript, life.superscript), "future lifetime")


@family
def curtate_lifetime(life: Status) -> Form:
    meaning = "whole years of future lifetime"
    return Form("K", floor(_unknown(life)), actuarial("K", life.subscript, life.superscript), meaning)


def expectation(value: Any) -> Expr:
    """The mean of a function of future lifetimes."""
    value = _expression(value)
    return _average("E", r"\mathrm{E}", (value,), _mean(value))


def variance(value: Any) -> Expr:
    value = _expression(value)
    return _average("Var", r"\mathrm{Var}", (value,), expectation(value**2) - expectation(value) ** 2)


def covariance(first: Any, second: Any) -> Expr:
    first, second = _expression(first), _expression(second)
    body = expectation(first * second) - expectation(first) * expectation(second)
    return _average("Cov", r"\mathrm{Cov}", (first, second), body)


def probability(event: Boolean) -> Expr:
    """The chance that a relation between future lifetimes holds."""
    if not isinstance(event, Boolean) or isinstance(event, Symbol):
        raise ValueError(f"Pr takes a relation, such as T(x) > t, not {event}")
    return _average("Pr", r"\Pr", (event,), _mean(Piecewise((1, event), (0, True), evaluate=False), event))


def lifetimes_in(formula: Basic) -> list[Standard]:
    """Those that are not yet inside a mean."""
    found = [q for q in formula.atoms(Standard) if q.family in (future_lifetime, curtate_lifetime)]
    return sorted(found, key=str)


def _unknown(life: Status) -> Expr:
    if not isinstance(life, Select | Joint | LastSurvivor) and life.in_force != life:
        raise life.lacks("lifetime")
    return _random(*life.ages)


def _expression(value: Any) -> Expr:
    if isinstance(value, str) or not isinstance(expression := sympify(value, strict=True), Expr):
        raise ValueError(f"a mean is taken of an expression, not of {value}")
    return expression


def _mean(value: Expr, typed: Basic | None = None) -> Expr:
    lifetimes = lifetimes_in(value)
    if not lifetimes:
        raise ValueError(f"{text(typed or value)} is not random: write it with T(x) or K(x)")
    statuses = list(dict.fromkeys(lifetime.keywords["life"] for lifetime in lifetimes))
    if len(statuses) > 1 and (
        group := next((s for s in statuses if isinstance(s, Joint | LastSurvivor)), None)
    ):
        return _mean(replaced(value, _by_lives(group)))
    if len({status.ages[:1] for status in statuses}) < len(statuses):
        raise ValueError("one mean cannot hold two different lifetimes of the same life")
    taken = {s.name for s in value.atoms(Symbol)}
    for status in statuses:
        exact, curtate = future_lifetime(status), curtate_lifetime(status)
        if exact in lifetimes:
            t = _unused("tsuw", taken)
            value = _over(Integral, replaced(value, {exact: t, curtate: floor(t)}) * density(status, t), t)
        else:
            k = _unused("kjhr", taken, integer=True)
            value = _over(Sum, replaced(value, {curtate: k}) * failure(status, 1, k), k)
    return value


def _over(total: type[Expr], body: Expr, variable: Symbol) -> Expr:
    """As written: sympy's constructor would carry a condition out of the scope of its variable."""
    return rebuild(total(1, (variable, 0, oo)), [body, Tuple(variable, 0, oo)])


def _by_lives(group: Status) -> dict[Basic, Basic]:
    """Beside other lifetimes, that of a group is the least or the greatest of its lives'."""
    if len(set(group.ages)) < len(group.ages):
        raise ValueError("beside other lifetimes, each life of a group needs an age of its own, as x and y")
    each = [future_lifetime(Life((age,))) for age in group.ages]
    lifetime = each[0]
    for other in each[1:]:
        keeps = lifetime <= other if isinstance(group, Joint) else lifetime >= other
        lifetime = Piecewise((lifetime, keeps), (other, True))
    return {future_lifetime(group): lifetime, curtate_lifetime(group): floor(lifetime)}


def replaced(formula: Basic, values: Mapping[Basic, Basic]) -> Any:
    if formula in values or not formula.has(*values):
        return values.get(formula, formula)
    return rebuild(formula, [replaced(part, values) for part in formula.args])


def _unused(letters: str, taken: set[str], **declared: Any) -> Symbol:
    name = next((letter for letter in letters if letter not in taken), None)
    taken.add(name or "")
    return symbol(name, **declared) if name else Dummy(real=True, **declared)


@cache
def _average(name: str, operator: str, operands: tuple[Basic, ...], body: Expr) -> Expr:
    typed = f"{name}({', '.join(map(text, operands))})"
    inside = ", ".join(map(latex, operands))
    notation = rf"{operator}\left[{inside}\right]" if is_tall(inside) else f"{operator}[{inside}]"
    facts = [fact for fact in granted(operands) if not lifetimes_in(fact)]
    form = Form(name, body, notation, "", facts)
    more: dict[str, Any] = {"family": None, "general": {}, "form": form, "operands": operands}
    return quantity_class(typed, (), body, notation, "", Standard, **more)()
