"""A checked entry as the record that `render` typesets."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from sympy import Basic

from symbolic_pensions.document.check import Outcome, check_entry
from symbolic_pensions.document.declarations import declarations, declared_throughout
from symbolic_pensions.document.entry import Entry
from symbolic_pensions.document.proof_layout import proof_steps, references, words_of
from symbolic_pensions.document.small_print import small_print
from symbolic_pensions.document.spot_check import Status
from symbolic_pensions.document.theorem import Claim, Difference
from symbolic_pensions.render import pages
from symbolic_pensions.render.words import (
    fact_formulas,
    formula,
    joined,
)


def checked_page(entry: Entry, alone: bool = False) -> pages.Entry:
    """An entry for a notebook: proved, but not spot-checked."""
    return entry_page(entry, check_entry(entry, spot_checks=False), alone)


def entry_page(entry: Entry, outcome: Outcome, alone: bool = False) -> pages.Entry:
    """An entry as checked. It refers to the top of its appendix, unless it is to be read `alone`."""
    within = entry.paper.name
    parts = tuple(pages.Part(formula(statement)) for statement in entry.statements)
    page = pages.Entry(
        entry.kind, entry.label, entry.title.printed(within), parts, entry.says.printed(within)
    )
    if not isinstance(entry, Claim):
        return page
    page = _with_hypotheses(page, entry, alone)
    if not outcome.passed:
        failed = outcome.spot_check is Status.FAILED
        return replace(page, unproved="spot check failed" if failed else str(outcome.verdict))
    if isinstance(entry, Difference):
        found = (part.result.counterexample for part in entry.parts)
        return replace(page, counterexample=joined([c.prose() for c in found if c], " "))
    return _with_proofs(page, entry, outcome, alone)


def _with_hypotheses(page: pages.Entry, entry: Claim, alone: bool) -> pages.Entry:
    assumptions = [] if alone else [set(facts) for _, facts in entry.paper.standing]

    def stated(facts: Sequence[Basic]) -> dict[str, Any]:
        """The standing assumptions that are wholly among the facts, by number, and the other facts."""
        held = {n: group for n, group in enumerate(assumptions, 1) if group and group <= set(facts)}
        others = (fact for fact in facts if not any(fact in group for group in held.values()))
        return {"standing": tuple(held), "hypotheses": fact_formulas(others)}

    common = entry.given if len(entry.parts) > 1 else entry.parts[0].given
    parts = (
        replace(
            shown,
            says=own.says.printed(entry.paper.name),
            **stated([f for f in own.extra if f not in common]),
        )
        for shown, own in zip(page.parts, entry.parts, strict=True)
    )
    throughout = set() if alone else declared_throughout(entry.paper)
    return replace(
        page,
        parts=tuple(parts),
        declared=declarations(set(entry.names) & throughout, entry.formulas()),
        note=declarations(set(entry.names) - throughout, entry.formulas()),
        **stated(common),
    )


def _with_proofs(page: pages.Entry, entry: Claim, outcome: Outcome, alone: bool) -> pages.Entry:
    proofs = [tuple(proof_steps(part)) for part in entry.parts]
    cites = references((c for part in entry.parts for c in part.cited), entry.paper.name, omitted=entry.parts)
    said = "" if alone else " ".join(words for proof in proofs for words in words_of(proof))
    return replace(
        page,
        parts=tuple(replace(part, proof=proof) for part, proof in zip(page.parts, proofs, strict=True)),
        cites=tuple(cite for cite in cites if str(cite) not in said),
        note=joined(filter(None, [page.note, *small_print(entry, outcome)]), " "),
    )
