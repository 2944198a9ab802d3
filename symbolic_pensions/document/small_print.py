"""The note below a proved theorem: what its names are declared to be, its smoothness, its spot checks."""

from collections.abc import Iterator
from typing import Any

from sympy import Symbol
from sympy.core.function import AppliedUndef

from symbolic_pensions.document.check import Outcome
from symbolic_pensions.document.spot_check import Status
from symbolic_pensions.document.theorem import Claim
from symbolic_pensions.render.pages import Prose, Words
from symbolic_pensions.render.words import joined, prose

# A name is listed under the first of these signs that it has.
_SIGNS = {
    "positive": "Positive",
    "negative": "Negative",
    "nonnegative": "Not negative",
    "nonpositive": "Not positive",
    "nonzero": "Not zero",
}


def small_print(entry: Claim, outcome: Outcome) -> Prose:
    names = _names(entry)
    return joined([*_declarations(names), *_smoothness(entry, names), *_spot_checks(outcome)], " ")


def _names(entry: Claim) -> dict[str, Any]:
    """The free symbols and arbitrary functions of its statements and hypotheses, in order of name."""
    claims = [claim for part in entry.parts for claim in (part.statement, *part.given)]
    symbols = {symbol for claim in claims for symbol in claim.free_symbols}
    functions = {applied.func for claim in claims for applied in claim.atoms(AppliedUndef)}
    ordered = sorted(symbols | functions, key=lambda named: (named.name, sorted(_declared(named))))
    return {named.name: named for named in ordered}


def _declared(named: Any) -> set[str]:
    assumptions = named.assumptions0 if isinstance(named, Symbol) else named.default_assumptions
    return {name for name, holds in assumptions.items() if holds}


def _declarations(names: dict[str, Any]) -> Iterator[Words]:
    """A symbol declared whole or positive is a hypothesis too, and no formula shows it."""
    groups: dict[str, list[Any]] = {heading: [] for heading in ("Whole", *_SIGNS.values())}
    for named in names.values():
        declared = _declared(named)
        signs = [heading for sign, heading in _SIGNS.items() if sign in declared]
        for heading in ["Whole"] * ("integer" in declared) + signs[:1]:
            groups[heading].append(named)
    return (prose("{}: {}.", heading, joined(group, ", ")) for heading, group in groups.items() if group)


def _smoothness(entry: Claim, names: dict[str, Any]) -> Iterator[Words]:
    orders: dict[str, int] = {}
    for part in entry.parts:
        for name, order in part.result.smoothness.items():
            orders[name] = max(order, orders.get(name, 0))
    for order in sorted(set(orders.values()) - {0}):
        functions = joined([names.get(name, name) for name in sorted(orders) if orders[name] == order], ", ")
        yield prose("Needs {} of {}.", "one derivative" if order == 1 else f"{order} derivatives", functions)


def _spot_checks(outcome: Outcome) -> Iterator[Words]:
    if on := dict.fromkeys(where for check in outcome.spot_checks for where in check.on):
        partly = "" if outcome.spot_check is Status.PASSED else " in part"
        yield f"Spot-checked{partly} on {' and '.join(on)}."
    elif outcome.spot_checks:
        yield "Not spot-checked."
