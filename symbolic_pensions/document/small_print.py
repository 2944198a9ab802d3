"""The note below a proved theorem: how much smoothness its proof used, and where it was spot-checked."""

from collections.abc import Iterator

from sympy.core.function import UndefinedFunction

from symbolic_pensions.document.check import Outcome
from symbolic_pensions.document.declarations import forms_within
from symbolic_pensions.document.spot_check import Status
from symbolic_pensions.document.theorem import Claim
from symbolic_pensions.render.pages import Words
from symbolic_pensions.render.words import joined, prose


def small_print(entry: Claim, outcome: Outcome) -> list[Words]:
    return [*_smoothness(entry), *_spot_checks(outcome)]


def _smoothness(entry: Claim) -> Iterator[Words]:
    """Of the entry's own functions only: one of a cited lemma has had a formula in these put in for it."""
    orders = {
        named: max(part.result.smoothness.get(named.name, 0) for part in entry.parts)
        for named in entry.names
        if isinstance(named, UndefinedFunction)
    }
    usual = forms_within(entry.formulas())
    for order in sorted(set(orders.values()) - {0}):
        functions = joined([usual.get(named, named) for named in orders if orders[named] == order], ", ")
        yield prose("Needs {} of {}.", "one derivative" if order == 1 else f"{order} derivatives", functions)


def _spot_checks(outcome: Outcome) -> Iterator[Words]:
    if on := list(dict.fromkeys(where for check in outcome.spot_checks for where in check.on)):
        partly = "" if outcome.spot_check is Status.PASSED else " in part"
        yield f"Spot-checked{partly} on {', '.join(on[:-1])}{' and ' * (len(on) > 1)}{on[-1]}."
    elif outcome.spot_checks:
        yield "Not spot-checked."
