"""Insurances of 1, paid when a status fails, and pure endowments, paid if it lasts."""

from sympy import Expr, S, oo

from symbolic_pensions.actuarial.standard.family import Form, actuarial, family, one_of, shown
from symbolic_pensions.actuarial.standard.interest import discount, i
from symbolic_pensions.actuarial.standard.mortality import density, failure, survival
from symbolic_pensions.actuarial.standard.schedule import Schedule
from symbolic_pensions.actuarial.standard.status import Life, Status

__all__ = ["insurance", "pure_endowment"]

_WHEN = {"immediate": "at the end of the period of death", "continuous": "at the moment of death"}


@family
def pure_endowment(life: Status, term: Expr, moment: Expr = S.One, rate: Expr = i) -> Form:
    if term is oo:
        raise ValueError("a pure endowment needs a finite term")
    below = life.subscript + shown(rate, r"\,@\,{}")
    notation = actuarial("E", below, life.superscript, lower_left=shown(term), upper_left=shown(moment))
    return Form("E", discount(term, rate, moment) * survival(life, term), notation, "pure endowment")


@family
def insurance(
    life: Status,
    term: Expr = oo,
    deferral: Expr = S.Zero,
    payments_per_year: Expr = S.One,
    timing: str = "immediate",
    endowment: bool = False,
    growth: str | None = None,
    moment: Expr = S.One,
    rate: Expr = i,
) -> Form:
    """An endowment insurance also pays on survival: 1, or if it increases, as many as its term has years."""
    when = one_of("the timing of an insurance", timing, _WHEN)
    schedule = Schedule(term, payments_per_year, timing, growth)
    if growth and moment != 1:
        raise ValueError("a benefit that varies has no symbol for its moments; use `expectation`")
    if endowment and (term is oo or schedule.decreases):
        raise ValueError("an endowment insurance needs a term, and cannot be decreasing")

    def claims(start: Expr) -> Expr:
        time, period = deferral + start, schedule.period
        if schedule.is_continuous:
            return discount(time, rate, moment) * density(life, time)
        return discount(time + period, rate, moment) * failure(life, period, time)

    body = schedule.total(claims, life.age + deferral if isinstance(life, Life) else None)
    if endowment:
        body += (term if growth else 1) * pure_endowment(life.in_force, deferral + term, moment, rate)
    cover = "endowment" if endowment else "whole life" if term is oo else "term"
    status = life.on_failure if cover == "term" else life.subscript
    notation = actuarial(
        schedule.core("A"),
        status + shown(term, r":\angl{{}}") + shown(rate, r"\,@\,{}"),
        life.superscript + schedule.frequency,
        lower_left=shown(deferral, "{}|"),
        upper_left=shown(moment),
    )
    when = when.replace("period", "year") if payments_per_year == 1 else when
    head = schedule.head("A") + ("" if term is oo else f"_{cover}")
    return Form(head, body, notation, schedule.meaning(f"{cover} insurance, paid {when}"))
