"""Annuities of 1 a year: certain, or while a status lasts."""

from collections.abc import Callable

from sympy import Expr, S, oo

from symbolic_pensions.actuarial.standard.family import Form, actuarial, family, shown
from symbolic_pensions.actuarial.standard.insurances import pure_endowment
from symbolic_pensions.actuarial.standard.interest import discount, i
from symbolic_pensions.actuarial.standard.mortality import survival
from symbolic_pensions.actuarial.standard.schedule import Schedule
from symbolic_pensions.actuarial.standard.status import Status

__all__ = ["accumulation", "annuity", "annuity_certain", "life_accumulation"]

_WHEN = {"due": "in advance", "immediate": "in arrears", "continuous": "paid continuously"}


@family
def annuity_certain(
    term: Expr = oo,
    deferral: Expr = S.Zero,
    payments_per_year: Expr = S.One,
    timing: str = "due",
    growth: str | None = None,
    rate: Expr = i,
) -> Form:
    schedule = Schedule(term, payments_per_year, timing, growth)
    body = _payments(schedule, lambda time: discount(deferral + time, rate))
    notation = actuarial(
        schedule.core("a"), _certain(term, rate), schedule.frequency, lower_left=shown(deferral, "{}|")
    )
    head, noun = ("_perpetuity", "perpetuity") if term is oo else ("_certain", "annuity certain")
    return Form(schedule.head("a") + head, body, notation, schedule.meaning(f"{noun}, {_WHEN[timing]}"))


@family
def accumulation(
    term: Expr,
    payments_per_year: Expr = S.One,
    timing: str = "due",
    growth: str | None = None,
    rate: Expr = i,
) -> Form:
    schedule = Schedule(_finite(term), payments_per_year, timing, growth)
    body = _payments(schedule, lambda time: (1 + rate) ** (term - time))
    notation = actuarial(schedule.core("s"), _certain(term, rate), schedule.frequency)
    meaning = schedule.meaning(f"annuity certain, {_WHEN[timing]}, valued at its end")
    return Form(schedule.head("s") + "_certain", body, notation, meaning)


@family
def annuity(
    life: Status,
    term: Expr = oo,
    deferral: Expr = S.Zero,
    payments_per_year: Expr = S.One,
    timing: str = "due",
    guarantee: Expr = S.Zero,
    growth: str | None = None,
    moment: Expr = S.One,
    rate: Expr = i,
) -> Form:
    """With a guarantee, the first years are paid whatever happens, once the annuity has begun."""
    schedule = Schedule(term, payments_per_year, timing, growth)
    if growth and moment != 1:
        raise ValueError("a benefit that varies has no symbol for its moments; use `expectation`")
    if guarantee == 0:
        status = life.subscript
        body = _payments(
            schedule, lambda time: discount(deferral + time, rate, moment) * survival(life, deferral + time)
        )
    elif growth or moment != 1:
        raise ValueError("a guaranteed annuity is level, and has no symbol for its moments")
    else:
        status = rf"\overline{{{life.subscript}:\angl{{<{guarantee}>}}}}"
        begins = pure_endowment(life, deferral, rate=rate) if deferral != 0 else 1
        body = begins * annuity_certain(guarantee, 0, payments_per_year, timing, rate=rate) + annuity(
            life, term - guarantee, deferral + guarantee, payments_per_year, timing, rate=rate
        )
    notation = actuarial(
        schedule.core("a"),
        status + shown(term, r":\angl{{}}") + shown(rate, r"\,@\,{}"),
        life.superscript + schedule.frequency,
        lower_left=shown(deferral, "{}|"),
        upper_left=shown(moment),
    )
    noun = "life annuity" if term is oo else "temporary annuity"
    facts = [guarantee <= term] if guarantee != 0 else []
    return Form(schedule.head("a"), body, notation, schedule.meaning(f"{noun}, {_WHEN[timing]}"), facts)


@family
def life_accumulation(life: Status, term: Expr, payments_per_year: Expr = S.One, timing: str = "due") -> Form:
    schedule = Schedule(_finite(term), payments_per_year, timing)
    body = annuity(life, term, 0, payments_per_year, timing) / pure_endowment(life, term)
    notation = actuarial(
        schedule.core("s"), rf"{life.subscript}:\angl{{<n>}}", life.superscript + schedule.frequency
    )
    meaning = f"temporary annuity, {_WHEN[timing]}, valued at its end for each survivor"
    return Form(schedule.head("s"), body, notation, meaning, life.after(term).present())


def _payments(schedule: Schedule, value: Callable[[Expr], Expr]) -> Expr:
    """`value` is what 1 due at a time is worth."""
    delay = schedule.period if schedule.timing == "immediate" else 0
    return schedule.period * schedule.total(lambda start: value(start + delay))


def _certain(term: Expr, rate: Expr) -> str:
    return (shown(term, r"\angl{{}}") or r"\angl{\infty}") + shown(rate, r"\,{}")


def _finite(term: Expr) -> Expr:
    if term is oo:
        raise ValueError("an accumulation needs a finite term")
    return term
