"""The symbols of the glossary of Winklevoss (1993), by topic and by name.

A defined quantity brings its own notation and meaning, so nothing is written here a second time.
"""

from collections.abc import Iterable
from difflib import get_close_matches
from types import ModuleType
from typing import Any

from sympy import Expr, Lambda, Symbol
from sympy.core.function import UndefinedFunction

from symbolic_pensions.actuarial.discrete import (
    accounting,
    ages,
    aggregate,
    ancillary,
    annuities,
    assets,
    benefits,
    cost_methods,
    decrements,
    early_retirement,
    health,
    interest,
    liabilities,
    lifetime,
    notation_only,
    payment_forms,
    salary,
    supplemental,
    survival,
    unfunded,
)
from symbolic_pensions.actuarial.discrete.ages import j, k, t, x, y
from symbolic_pensions.actuarial.discrete.members import h
from symbolic_pensions.actuarial.quantity import function, quantity
from symbolic_pensions.kernel.syntax import substitute

__all__ = ["GLOSSARY", "look_up"]


def _terms(value: Any, at: tuple[Expr, ...]) -> Iterable[Expr]:
    """The symbols, functions and quantities in `value`, each at its usual arguments."""
    if isinstance(value, ModuleType):
        value = [getattr(value, name) for name in value.__all__]
    if isinstance(value, dict | list | tuple):
        for each in value.values() if isinstance(value, dict) else value:
            yield from _terms(each, at)
    elif getattr(value, "meaning", ""):
        if isinstance(value, UndefinedFunction):
            yield value(*_ARGUMENTS.get(value, at))
        else:
            yield value if isinstance(value, Expr) else value(*value.parameters[: value.arity])


def _topic(*sources: Any, at: tuple[Expr, ...] = (x,)) -> dict[str, Expr]:
    named = {
        term.name if isinstance(term, Symbol) else type(term).__name__: term for term in _terms(sources, at)
    }
    return dict(sorted(named.items(), key=lambda item: item[0].lower()))


def _by_entry(of_age: Any, notation: str) -> Any:
    """The same quantity, where pay and pension depend on the age at entry too."""
    definition = substitute(of_age(x), {benefits.B: Lambda(x, _B(x, y)), salary.s: Lambda(x, _s(x, y))})
    return quantity(
        f"{of_age.__name__}_by_entry", (x, y), definition, notation, f"{of_age.meaning}, by age at entry"
    )


_B = function("B_by_entry", "B_{#1,#2}", f"{benefits.B.meaning}, by age at entry")
_s = function("s_by_entry", "s_{#1,#2}", f"{salary.s.meaning}, by age at entry", positive=True)
_ARGUMENTS = {
    aggregate.lives: (h,),
    aggregate.pay_of: (h, x),
    aggregate.accrued_of: (h, x),
    supplemental.SC: (j,),
    supplemental.member_assets: (x,),
    lifetime.outcome: (k,),
}
_ENTRANTS = [
    _by_entry(benefits.b, "b_{#1,#2}"),
    _B(x, y),
    _s(x, y),
    _by_entry(salary.S, "S_{#1,#2}"),
    _by_entry(liabilities.PVFB, "(PVFB)_{#1,#2}"),
    function("lives_by_entry", "l_{#1,#2}", "members of one attained age and one age at entry")(x, y),
]
_BALANCE_AT_AGE = function(
    "shortfall_at_age", r"(\Delta_n UL)_{#1}", "one piece of a member's unfunded liability"
)(x)

GLOSSARY = {
    "Ages and interest": _topic(ages, interest),
    "Decrements": _topic(survival, decrements),
    "Salary and benefits": _topic(salary, benefits, _ENTRANTS),
    "Annuities": _topic(annuities, payment_forms, lifetime),
    "Liabilities and normal costs": _topic(liabilities, cost_methods),
    "Aggregate methods": _topic(aggregate),
    "Unfunded liability": _topic(unfunded, supplemental, _BALANCE_AT_AGE, at=(t,)),
    "Ancillary benefits": _topic(ancillary),
    "Early retirement": _topic(early_retirement),
    "Asset values": _topic(assets, at=(t,)),
    "Accounting": _topic(accounting),
    "Health benefits": _topic(health),
    "Further accounting items (notation only)": _topic(notation_only.ACCOUNTING),
    "Further health items (notation only)": _topic(notation_only.HEALTH),
    "Funding law of 1993 (notation only)": _topic(notation_only.STATUTORY),
    "Tax law of 1993 (notation only)": _topic(notation_only.TAX),
    "The stochastic return model (notation only)": _topic(notation_only.STOCHASTIC),
}


def look_up(name: str) -> Expr:
    """The symbol of this name, at its usual arguments. It has a `meaning`, and perhaps a `definition`."""
    terms = {name: term for topic in GLOSSARY.values() for name, term in topic.items()}
    if name not in terms:
        close = get_close_matches(name, terms)
        raise ValueError(
            f"the glossary has no symbol {name}" + (f"; did you mean {' or '.join(close)}?" if close else "")
        )
    return terms[name]
