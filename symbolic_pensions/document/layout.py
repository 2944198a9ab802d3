"""Filling the records that `render` typesets."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import groupby
from typing import Any

from sympy import And, Basic

from symbolic_pensions.document.chain import Chain, Line
from symbolic_pensions.document.check import Outcome, check_entry
from symbolic_pensions.document.declarations import declarations, declared_throughout
from symbolic_pensions.document.derivation import Derivation
from symbolic_pensions.document.entry import Definition, Entry, Labelled
from symbolic_pensions.document.glossary import Glossary
from symbolic_pensions.document.place import blame
from symbolic_pensions.document.section import Item
from symbolic_pensions.document.small_print import small_print
from symbolic_pensions.document.spot_check import Status
from symbolic_pensions.document.theorem import Citable, Claim, Difference, Instance, Part
from symbolic_pensions.document.wording import Wording
from symbolic_pensions.kernel.syntax import Forall
from symbolic_pensions.render import pages
from symbolic_pensions.render.words import (
    counterexample_prose,
    formula,
    joined,
    notation_rows,
    prose,
    sentences,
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
        used = _printed_formulas(paper)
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


def _printed_formulas(paper: Derivation) -> list[Basic]:
    worded = [paper.says, *(words for words, _ in paper.standing), *(s.says for s in paper.sections)]
    items = (item for item in (*worded, *paper.contents) if not isinstance(item, Glossary))
    return [*paper.assumptions, *(formula for item in items for formula in item.formulas())]


def _notation(paper: Derivation, used: Iterable[Basic]) -> tuple[pages.Notation, ...]:
    """What the derivation prints and its glossaries do not explain."""
    explained = {getattr(term.formula, "meaning", None) for term in paper.terms.values()}
    return tuple(row for row in notation_rows(used) if row.meaning not in explained)


def entry_page(entry: Entry, outcome: Outcome, alone: bool = False) -> pages.Entry:
    """An entry as checked. Standing assumptions are given by number, unless it is to be read `alone`."""
    within = entry.paper.name
    page = pages.Entry(
        entry.kind,
        entry.label,
        entry.title.printed(within),
        tuple(pages.Part(formula(statement)) for statement in entry.statements),
        entry.says.printed(within),
    )
    if not isinstance(entry, Claim):
        return page

    given = set(entry.given)
    standing = {
        n: facts for n, (_, facts) in enumerate(entry.paper.standing, 1) if facts and given >= set(facts)
    }
    standing = {} if alone else standing
    numbered = {fact for facts in standing.values() for fact in facts}
    throughout = set() if alone else declared_throughout(entry.paper)
    own = declarations(set(entry.names) - throughout, entry.formulas())
    page = replace(
        page,
        declared=declarations(set(entry.names) & throughout, entry.formulas()),
        note=own,
        standing=tuple(standing),
        hypotheses=_formulas(fact for fact in entry.given if fact not in numbered),
        parts=tuple(
            replace(
                shown,
                hypotheses=_formulas(fact for fact in part.extra if fact not in given),
                says=part.says.printed(within),
                proof=tuple(_proof(part)) if outcome.passed else (),
            )
            for shown, part in zip(page.parts, entry.parts, strict=True)
        ),
    )
    if not outcome.passed:
        failed = outcome.spot_check is Status.FAILED
        return replace(page, unproved="spot check failed" if failed else str(outcome.verdict))
    if isinstance(entry, Difference):
        found = (part.result.counterexample for part in entry.parts)
        return replace(page, counterexample=joined([counterexample_prose(c) for c in found if c], " "))
    note = joined(filter(None, [own, *small_print(entry, outcome)]), " ")
    cited = (item for part in entry.parts for item in part.cited)
    return replace(page, cites=_references(cited, within, omitted=entry.parts), note=note)


def _formulas(facts: Iterable[Basic]) -> tuple[pages.Formula, ...]:
    """Neighbouring facts over one range are printed together: "f > 0 and g > 0 for a <= x <= r"."""

    def shared_range(fact: Basic) -> Basic:
        return fact.args[1] if isinstance(fact, Forall) and fact.args[0].is_Relational else fact

    printed = []
    for limits, (first, *rest) in groupby(facts, key=shared_range):
        both = And(first.args[0], *(fact.args[0] for fact in rest)) if rest else None
        printed += [Forall(both, limits)] if isinstance(both, And) else [first, *rest]
    return tuple(map(formula, printed))


def _proof(part: Part) -> Iterator[pages.Chain | pages.Sentence]:
    if isinstance(part.entry, Difference):
        return
    if not part.proof:
        yield from sentences(part.result.steps)
    for before, piece in zip((None, *part.proof), part.proof, strict=False):
        if isinstance(piece, Line):
            opening = "Also " if isinstance(before, Line) else "We have "
            reason = _reason(piece, part.entry)
            yield pages.Sentence(joined([opening, piece.claim, prose(" ({}).", reason) if reason else "."]))
        else:
            yield from _chain(piece, part.entry)


def _reason(line: Line, entry: Claim) -> pages.Words:
    """The author's words, or failing those what the line cites."""
    if line.reason:
        return line.reason.printed(entry.paper.name)
    cited = _references(line.using, entry.paper.name)
    return prose("by {}", joined(cited, ", ")) if cited else ""


def _chain(chain: Chain, entry: Claim) -> Iterator[pages.Chain | pages.Sentence]:
    if chain.ranges:
        ranges = joined(
            [prose("{} from {} to {}", *map(formula, limits)) for limits in chain.ranges], " and "
        )
        yield pages.Sentence(prose("For every {}:", ranges))
    lines = (
        pages.Line(relation.replace("==", "="), formula(value), _reason(line, entry))
        for (relation, value), line in zip(chain.links, chain.lines, strict=True)
    )
    yield pages.Chain(formula(chain.start), tuple(lines))


def _references(using: Iterable[Any], within: str, omitted: Sequence[Part] = ()) -> tuple[pages.Words, ...]:
    """The numbers of the cited results that have one."""
    cited = (item.cited if isinstance(item, Instance) else item for item in using)
    numbered = (item for item in cited if isinstance(item, Citable | Definition) and item not in omitted)
    return tuple(dict.fromkeys(item.printed(within) for item in numbered))


def checked_page(entry: Entry, alone: bool = False) -> pages.Entry:
    """An entry for a notebook: proved, but not spot-checked."""
    return entry_page(entry, check_entry(entry, spot_checks=False), alone)
