"""Filling the records that `render` typesets."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import groupby
from typing import Any

from sympy import And, Basic

from symbolic_pensions.document.check import Outcome, check_entry
from symbolic_pensions.document.declarations import declarations, declared_throughout
from symbolic_pensions.document.derivation import Derivation
from symbolic_pensions.document.entry import Entry, Labelled
from symbolic_pensions.document.glossary import Glossary
from symbolic_pensions.document.place import blame
from symbolic_pensions.document.proof_layout import proof_steps, references, words_of
from symbolic_pensions.document.section import Item
from symbolic_pensions.document.small_print import small_print
from symbolic_pensions.document.spot_check import Status
from symbolic_pensions.document.theorem import Claim, Difference
from symbolic_pensions.document.wording import Wording
from symbolic_pensions.kernel.syntax import Forall
from symbolic_pensions.render import pages
from symbolic_pensions.render.order import ascending
from symbolic_pensions.render.words import (
    counterexample_prose,
    formula,
    joined,
    notation_rows,
)


def appendix(paper: Derivation, blocks: Mapping[Labelled, pages.Block | None]) -> pages.Appendix:
    """The whole derivation, from the blocks that its entries, tables and figures have been made into."""
    name = paper.name

    def section(title: pages.Words, items: Iterable[Item]) -> pages.Section:
        made = (blocks.get(item) if isinstance(item, Labelled) else _block(item, name) for item in items)
        return pages.Section(title, tuple(block for block in made if block))

    def body(items: Iterable[Item]) -> Iterator[Item]:
        return (item for item in items if item and not isinstance(item, Difference))

    with blame(paper.place):
        sections = [section("", body(paper.items))]
        sections += [section(s.title.printed(name), body([s.says, *s.items])) for s in paper.sections]
        closing = "Differences from the transcription" if paper.citation else "Formulas that do not hold"
        sections.append(section(closing, (e for e in paper.entries if isinstance(e, Difference))))
        used = paper.formulas()
        return pages.Appendix(
            name,
            paper.title.printed(name),
            tuple(section for section in sections if section.blocks),
            citation=paper.citation.printed(name),
            intro=paper.says.printed(name),
            assumptions=tuple(pages.Assumption(w.printed(name), _formulas(f)) for w, f in paper.standing),
            declared=declarations(declared_throughout(paper), used),
            notation=_notation(paper, used),
        )


def _block(item: Wording | Glossary, within: str) -> pages.Block:
    if isinstance(item, Wording):
        return pages.Note(item.printed(within))
    rows = (pages.Notation(formula(t.formula), t.meaning.printed(within), n) for n, t in item.terms.items())
    return pages.Glossary(tuple(rows), item.title.printed(within), note=item.says.printed(within))


def _notation(paper: Derivation, used: Iterable[Basic]) -> tuple[pages.Notation, ...]:
    """What the derivation prints and its glossaries do not explain."""
    explained = {getattr(term.formula, "meaning", None) for term in paper.terms.values()}
    # Where two things share a name, it types only one of them.
    typed = {(name, getattr(named, "meaning", "")) for name, named in paper.vocabulary.items()}
    rows = (row for row in notation_rows(used) if row.meaning not in explained)
    return tuple(row if (row.name, row.meaning) in typed else replace(row, name="") for row in rows)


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
        return replace(page, counterexample=joined([counterexample_prose(c) for c in found if c], " "))
    return _with_proofs(page, entry, outcome, alone)


def _with_hypotheses(page: pages.Entry, entry: Claim, alone: bool) -> pages.Entry:
    assumptions = [] if alone else [set(facts) for _, facts in entry.paper.standing]

    def stated(facts: Sequence[Basic]) -> dict[str, Any]:
        """The standing assumptions that are wholly among the facts, by number, and the other facts."""
        held = {n: group for n, group in enumerate(assumptions, 1) if group and group <= set(facts)}
        others = (fact for fact in facts if not any(fact in group for group in held.values()))
        return {"standing": tuple(held), "hypotheses": _formulas(others)}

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


def _formulas(facts: Iterable[Basic]) -> tuple[pages.Formula, ...]:
    """Neighbouring facts over one range are printed together: "f > 0 and g > 0 for a <= x <= r"."""

    def shared_range(fact: Basic) -> Basic:
        return fact.args[1] if isinstance(fact, Forall) and fact.args[0].is_Relational else fact

    printed = []
    for limits, (first, *rest) in groupby(facts, key=shared_range):
        both = And(first.args[0], *(fact.args[0] for fact in rest)) if rest else None
        printed += [Forall(both, limits)] if isinstance(both, And) else [first, *rest]
    return tuple(map(formula, _chained(printed)))


def _chained(facts: Iterable[Basic]) -> list[Basic]:
    """Neighbours a < x and x < r as the one fact a < x < r."""
    chained: list[Basic] = []
    for fact in facts:
        if chained and fact.is_Relational and ascending(both := And(chained[-1], fact)):
            chained[-1] = both
        else:
            chained.append(fact)
    return chained
