"""The functions of a life table, for any status."""

from typing import Any

from sympy import Basic, Expr, Integral, Piecewise, S, Sum, oo

from symbolic_pensions.actuarial.quantity import symbol
from symbolic_pensions.actuarial.standard.family import Form, actuarial, family, shown
from symbolic_pensions.actuarial.standard.status import Life, SingleDecrement, Status, as_status

__all__ = [
    *("central_rate", "deaths", "density", "distribution", "failure", "force", "life_expectancy", "lives"),
    *("survival", "survival_function", "years_lived"),
]

t, k = symbol("t"), symbol("k", integer=True)


def lives(life: Any) -> Expr:
    """The survivors to an age. For one life on the ultimate table it is l(x) itself."""
    status = as_status(life)
    return status.lives() if type(status) is Life else survivors(status)


@family
def survivors(life: Status) -> Form:
    return Form("l", life.lives(), _on("l", life), "survivors", of_the_living=False)


@family
def deaths(life: Status, term: Expr = S.One) -> Form:
    body = life.lives() - life.lives(_finite(term))
    return Form(
        "d", body, _on("d", life, shown(term)), f"number of deaths in {_years(term)}", of_the_living=False
    )


@family
def survival(life: Status, term: Expr = S.One) -> Form:
    body = life.alive(_finite(term))
    if term == 1 and type(life) is Life:  # so that q is 1 past the end of the table
        body = Piecewise((body, life.lives() > 0), (0, True))
    meaning = f"chance of surviving {_years(term)}"
    return Form("p", body, _on("p", life, shown(term)), meaning, _reached(life, term))


@family
def failure(life: Status, term: Expr = S.One, deferral: Expr = S.Zero) -> Form:
    within_a_year = (term, deferral) == (1, 0) and type(life) is Life
    body = 1 - survival(life) if within_a_year else life.fails(deferral, deferral + term)
    notation = _on("q", life, shown(deferral, "{}|") + (r"\infty" if term is oo else shown(term)))
    head = "q_ever" if term is oo else "q"
    meaning = "chance of ever dying" if term is oo else f"chance of dying within {_years(term)}"
    return Form(head, body, notation, meaning, _reached(life, deferral + term))


@family
def force(life: Status) -> Form:
    return Form("mu", life.force(), _on(r"\mu", life), "force of mortality")


@family
def survival_function(life: Status, time: Expr) -> Form:
    meaning = "survival function of the future lifetime"
    return Form("survival", survival(life, time), _on("S", life) + "(<t>)", meaning)


@family
def distribution(life: Status, time: Expr) -> Form:
    meaning = "distribution function of the future lifetime"
    return Form("distribution", failure(life, time), _on("F", life) + "(<t>)", meaning)


@family
def density(life: Status, time: Expr) -> Form:
    return Form("density", life.density(time), _on("f", life) + "(<t>)", "density of the future lifetime")


@family
def life_expectancy(life: Status, term: Expr = oo, complete: bool = False) -> Form:
    if complete:
        head, core, body = "e_complete", r"\mathring{e}", Integral(survival(life, t), (t, 0, term))
    else:
        head, core, body = "e", "e", Sum(survival(life, k), (k, 1, term))
    notation = actuarial(core, life.subscript + shown(term, r":\angl{{}}"), life.superscript)
    meaning = f"{'complete' if complete else 'curtate'} expectation of life"
    return Form(head, body, notation, meaning if term is oo else f"{meaning}, over n years")


@family
def years_lived(life: Status, term: Expr = S.One) -> Form:
    head, meaning = (
        ("T", "years lived after an age") if term is oo else ("L", f"years lived in {_years(term)}")
    )
    body = Integral(life.lives(t), (t, 0, term))
    return Form(head, body, _on(head, life, shown(term)), meaning, of_the_living=False)


@family
def central_rate(life: Status, term: Expr = S.One) -> Form:
    body = failure(life, _finite(term)) / life_expectancy(life.in_force, term, complete=True)
    return Form(
        "m", body, _on("m", life, shown(term)), f"central rate of death over {_years(term)}", [term > 0]
    )


def _on(core: str, life: Status, lower_left: str = "") -> str:
    return actuarial(core, life.subscript, life.superscript, lower_left=lower_left)


def _years(term: Expr) -> str:
    return "a year" if term == 1 else "n years"


def _finite(term: Expr) -> Expr:
    if term is oo:
        raise ValueError("this symbol needs a finite term")
    return term


def _reached(life: Status, time: Expr) -> list[Basic]:
    """A single-decrement table is made of a force, which has a meaning only at ages that are reached."""
    return life.after(time).present() if isinstance(life, SingleDecrement) and time is not oo else []
