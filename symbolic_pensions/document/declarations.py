"""A name that is declared whole, positive or of a kind is a hypothesis too, though no formula shows it."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import Any

from sympy import Basic, Symbol

from symbolic_pensions.actuarial.quantity import Quantity
from symbolic_pensions.document.entry import Paper
from symbolic_pensions.document.theorem import Claim, Theorem
from symbolic_pensions.kernel.syntax import Kind, kind_of
from symbolic_pensions.render.pages import Prose
from symbolic_pensions.render.words import joined, prose, usual_forms

# A name is listed under the first of these signs that it has.
_SIGNS = {
    "positive": "Positive",
    "negative": "Negative",
    "nonnegative": "Not negative",
    "nonpositive": "Not positive",
    "nonzero": "Not zero",
}
_KINDS = {Kind.LIFE_TABLE: "Life table", Kind.CONTINUOUS: "Continuous", Kind.PIECEWISE: "Piecewise smooth"}


def declarations(names: Iterable[Any], formulas: Iterable[Basic]) -> Prose:
    """Such as "Whole: k, n. Positive: l_x." A function is shown as the `formulas` usually apply it."""
    usual = forms_within(formulas)
    headings = ("Whole", *_SIGNS.values(), *_KINDS.values())
    groups: dict[str, dict[str, Any]] = {heading: {} for heading in headings}
    for named in sorted(names, key=lambda named: (_spelling(named), named.name, _headings(named))):
        for heading in _headings(named):
            groups[heading].setdefault(_spelling(named), usual.get(named, named))
    listed = {heading: joined(group.values(), ", ") for heading, group in groups.items() if group}
    return joined((prose("{}: {}.", *item) for item in listed.items()), " ")


def forms_within(formulas: Iterable[Basic]) -> dict[Any, Basic]:
    """The usual form of each name in the formulas, or failing that in the definitions that they rest on."""
    shown = usual_forms(formulas)
    bodies = [form.body for form in shown.values() if isinstance(form, Quantity)]
    return forms_within(bodies) | shown if bodies else shown


def declared_throughout(paper: Paper) -> set[Any]:
    """The theorems' names that can be declared once, as no claim declares a like-looking one otherwise."""
    claims = [entry for entry in paper.entries if isinstance(entry, Claim)]
    ways = defaultdict(set)
    for named in {named for claim in claims for named in claim.names}:
        ways[_spelling(named)].add(_headings(named))
    names = {named for claim in claims if isinstance(claim, Theorem) for named in claim.names}
    return {named for named in names if len(ways[_spelling(named)]) == 1}


def _spelling(named: Any) -> str:
    return str(getattr(named, "notation", None) or named.name)


def _headings(named: Any) -> Sequence[str]:
    declared = named.assumptions0 if isinstance(named, Symbol) else named.default_assumptions
    signs = [heading for sign, heading in _SIGNS.items() if declared.get(sign)]
    kinds = [heading for kind, heading in _KINDS.items() if kind_of(named) is kind]
    return (*["Whole"] * bool(declared.get("integer")), *signs[:1], *kinds)
