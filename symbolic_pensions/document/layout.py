"""Filling the records that `render` typesets."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace

from sympy import Basic

from symbolic_pensions.document.chain import Chain, Line
from symbolic_pensions.document.check import Outcome, check_entry
from symbolic_pensions.document.derivation import Derivation
from symbolic_pensions.document.entry import Definition, Entry, Labelled
from symbolic_pensions.document.glossary import Glossary
from symbolic_pensions.document.place import blame
from symbolic_pensions.document.section import Item
from symbolic_pensions.document.small_print import small_print
from symbolic_pensions.document.spot_check import Status
from symbolic_pensions.document.theorem import Citable, Claim, Difference, Instance, Part
from symbolic_pensions.document.wording import Wording
from symbolic_pensions.render import pages
from symbolic_pensions.render.words import (
    counterexample_prose,
    formula,
    joined,
    notation_rows,
    prose,
    sentences,
)

DIFFERENCES = "Differences from the transcription"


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
        sections.append(section(DIFFERENCES, (e for e in paper.entries if isinstance(e, Difference))))
        return pages.Appendix(
            name,
            paper.title.printed(name),
            tuple(section for section in sections if section.blocks),
            citation=paper.citation.printed(name),
            intro=paper.says.printed(name),
            assumptions=tuple(pages.Assumption(w.printed(name), _formulas(f)) for w, f in paper.standing),
            notation=_notation(paper),
        )


def _block(item: Wording | Glossary, within: str) -> pages.Block:
    if isinstance(item, Wording):
        return pages.Note(item.printed(within))
    rows = (pages.Notation(formula(t.formula), t.meaning.printed(within), n) for n, t in item.terms.items())
    return pages.Glossary(tuple(rows), item.title.printed(within), note=item.says.printed(within))


def _notation(paper: Derivation) -> tuple[pages.Notation, ...]:
    """What the derivation prints and its glossaries do not explain."""
    worded = [paper.says, *(words for words, _ in paper.standing), *(s.says for s in paper.sections)]
    used = [
        f for item in (*worded, *paper.contents) if not isinstance(item, Glossary) for f in item.formulas()
    ]
    explained = {getattr(term.formula, "meaning", None) for term in paper.terms.values()}
    return tuple(row for row in notation_rows([*paper.assumptions, *used]) if row.meaning not in explained)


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
    page = replace(
        page,
        standing=tuple(standing),
        hypotheses=_formulas(fact for fact in entry.given if fact not in numbered),
        parts=tuple(
            replace(
                shown,
                hypotheses=_formulas(fact for fact in part.extra if fact not in given),
                says=part.says.printed(within),
                proof=tuple(_proof(part, within)) if outcome.passed else (),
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
    return replace(page, cites=_cites(entry, within), note=small_print(entry, outcome))


def _formulas(expressions: Iterable[Basic]) -> tuple[pages.Formula, ...]:
    return tuple(map(formula, expressions))


def _proof(part: Part, within: str) -> Iterator[pages.Chain | pages.Sentence]:
    if isinstance(part.entry, Difference):
        return
    if not part.proof:
        yield from sentences(part.result.steps)
    for piece in part.proof:
        if isinstance(piece, Line):
            reason = piece.reason.printed(within)
            yield pages.Sentence(
                joined(["We have ", piece.claim, prose(" ({}).", reason) if reason else "."])
            )
        else:
            yield from _chain(piece, within)


def _chain(chain: Chain, within: str) -> Iterator[pages.Chain | pages.Sentence]:
    if chain.ranges:
        ranges = joined(
            [prose("{} from {} to {}", *map(formula, limits)) for limits in chain.ranges], " and "
        )
        yield pages.Sentence(prose("For every {}:", ranges))
    lines = (
        pages.Line(relation.replace("==", "="), formula(value), line.reason.printed(within))
        for (relation, value), line in zip(chain.links, chain.lines, strict=True)
    )
    yield pages.Chain(formula(chain.start), tuple(lines))


def _cites(entry: Claim, within: str) -> tuple[pages.Words, ...]:
    cited = (
        item.cited if isinstance(item, Instance) else item for part in entry.parts for item in part.cited
    )
    others = (item for item in cited if isinstance(item, Citable | Definition) and item not in entry.parts)
    return tuple(dict.fromkeys(item.printed(within) for item in others))


def checked_page(entry: Entry, alone: bool = False) -> pages.Entry:
    """An entry for a notebook: proved, but not spot-checked."""
    return entry_page(entry, check_entry(entry, spot_checks=False), alone)
