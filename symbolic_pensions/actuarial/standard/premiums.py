"""Net level premiums by the equivalence principle, and their prospective reserves."""

import re
from typing import Any

from sympy import Expr, Piecewise, S, oo

from symbolic_pensions.actuarial.standard.annuities import annuity
from symbolic_pensions.actuarial.standard.family import Form, Standard, actuarial, family, one_of, shown
from symbolic_pensions.actuarial.standard.insurances import insurance, pure_endowment
from symbolic_pensions.actuarial.standard.interest import i
from symbolic_pensions.actuarial.standard.schedule import Schedule

__all__ = ["premium", "reserve"]

_WHEN = {"due": "", "continuous": ", paid continuously"}


@family
def premium(
    benefit: Standard, premium_term: Expr | None = None, payments_per_year: Expr = S.One, timing: str = "due"
) -> Form:
    """Premiums are paid for as long as the cover lasts, or for a deferred annuity until it begins."""
    schedule = _premiums(benefit, premium_term, payments_per_year, timing)
    body = benefit / _value(schedule, benefit, S.Zero, schedule.term)
    notation = _notation("P", benefit, schedule, lower_left=shown(premium_term))
    meaning = f"net yearly premium{_WHEN[timing]}, for the {benefit.meaning}"
    facts = [*benefit.form.facts, schedule.term > 0, schedule.term <= _end(benefit)]
    return Form(_head("P", benefit, schedule), body, notation, meaning, facts)


@family
def reserve(
    benefit: Standard,
    duration: Expr,
    premium_term: Expr | None = None,
    payments_per_year: Expr = S.One,
    timing: str = "due",
) -> Form:
    """It is held for a policy in force, just before any premium that is then due."""
    schedule = _premiums(benefit, premium_term, payments_per_year, timing)
    level = premium(benefit, premium_term, payments_per_year, timing)
    income = level * _value(schedule, benefit, duration, schedule.term - duration)
    if schedule.term != _end(benefit):
        income = Piecewise((income, duration < schedule.term), (0, True))
    notation = _notation("V", benefit, schedule, lower_left=shown(duration), upper_left=shown(premium_term))
    meaning = f"net premium reserve for the {benefit.meaning}"
    present = benefit.keywords["life"].after(duration).present()
    facts = [*map(level.actual, level.form.facts), duration <= _end(benefit), *present]
    unbroken = benefit.family is pure_endowment or benefit.keywords.get("timing") == "continuous"
    whole = [] if unbroken and schedule.is_continuous else [duration]
    body = _remaining(benefit, duration) - income
    return Form(_head("V", benefit, schedule), body, notation, meaning, facts, whole)


def _premiums(benefit: Standard, term: Expr | None, payments_per_year: Expr, timing: str) -> Schedule:
    one_of("the timing of premiums", timing, _WHEN)
    if benefit.family not in (insurance, pure_endowment, annuity) or "moment" in benefit.general:
        raise ValueError(f"a benefit is one insurance, pure endowment or life annuity, not {benefit}")
    if term is oo:
        raise ValueError("a premium term is finite; leave it out for premiums that last as long as the cover")
    if term is None:
        keywords = benefit.keywords
        waits = benefit.family is annuity and keywords["life"].in_force == keywords["life"]
        term = keywords.get("deferral") if waits else _end(benefit)
    if term is None:
        raise ValueError("an annuity that begins at once needs a premium term")
    return Schedule(term, payments_per_year, timing)


def _value(premiums: Schedule, benefit: Standard, duration: Expr, term: Expr) -> Expr:
    """Of premiums of 1 a year, from a duration on."""
    life = benefit.keywords["life"].in_force
    rate = benefit.keywords.get("rate", i)
    life = life.after(duration) if duration != 0 else life
    return annuity(life, term, 0, premiums.payments_per_year, premiums.timing, rate=rate)


def _end(benefit: Standard) -> Expr:
    term = benefit.keywords.get("term", oo)
    return oo if term is oo else benefit.keywords.get("deferral", 0) + term


def _remaining(benefit: Standard, duration: Expr) -> Expr:
    """What is left of the benefit at a duration."""
    keywords: dict[str, Any] = benefit.keywords
    if {"growth", "guarantee"} & keywords.keys():
        raise ValueError("a reserve has a symbol only for a level benefit with no guarantee")
    keywords["life"] = keywords["life"].after(duration)
    deferral = keywords.pop("deferral", None)
    begun = benefit.family(**keywords | {"term": oo if _end(benefit) is oo else _end(benefit) - duration})
    if deferral is None:
        return begun
    return Piecewise(
        (benefit.family(**keywords, deferral=deferral - duration), duration < deferral), (begun, True)
    )


def _is_yearly_insurance(benefit: Standard) -> bool:
    """Its subscript alone then says what the premium is for."""
    return benefit.family is insurance and benefit.general.keys() <= {"life", "term", "endowment"}


def _head(letter: str, benefit: Standard, premiums: Schedule) -> str:
    name = type(benefit).__name__
    short = name.removeprefix("A") if _is_yearly_insurance(benefit) else f"_{name}"
    return letter + "_bar" * premiums.is_continuous + short


def _notation(letter: str, benefit: Standard, premiums: Schedule, **left: str) -> str:
    core = rf"\bar{{{letter}}}" if premiums.is_continuous else letter
    life, symbol = benefit.general["life"], benefit.form.notation
    if (
        benefit.family is pure_endowment
        and benefit.general.keys() == {"life", "term"}
        and not life.superscript
    ):
        return actuarial(core, rf"{life.subscript}:\overset{{1}}{{\angl{{<n>}}}}", premiums.frequency, **left)
    if _is_yearly_insurance(benefit) and not life.superscript:
        return actuarial(core, re.sub(r"^A_\{|\}$", "", symbol), premiums.frequency, **left)
    return actuarial(core, "", premiums.frequency, **left) + f"({symbol})"
