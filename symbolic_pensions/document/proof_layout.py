"""A checked proof as the sentences and aligned lines of a page."""

from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from sympy import Eq

from symbolic_pensions.document.chain import Chain, Line
from symbolic_pensions.document.entry import Definition
from symbolic_pensions.document.theorem import Citable, Instance, Part
from symbolic_pensions.render import pages
from symbolic_pensions.render.words import as_sentence, formula, joined, prose


def proof_steps(part: Part) -> Iterator[pages.Chain | pages.Sentence]:
    within = part.entry.paper.name
    if not part.proof:
        yield from (step.sentence() for step in part.result.steps)
    for before, piece in zip((None, *part.proof), part.proof, strict=False):
        if piece is part.proof[-1] and _only_restates(piece, part):
            yield from _conclusion(part, within)
        elif isinstance(piece, Line):
            opening, reason = "Also " if isinstance(before, Line) else "We have ", _reason(piece, within)
            yield pages.Sentence(joined([opening, piece.claim, prose(" ({}).", reason) if reason else "."]))
        else:
            yield from _chain(piece, within)


def words_of(proof: Iterable[pages.Chain | pages.Sentence]) -> Iterator[str]:
    """Its sentences and reasons."""
    for step in proof:
        said = [step.words] if isinstance(step, pages.Sentence) else [line.reason for line in step.lines]
        yield from map(str, said)


def references(using: Iterable[Any], within: str, omitted: Sequence[Part] = ()) -> tuple[pages.Words, ...]:
    """The numbers of the cited results that have one."""
    cited = (item.cited if isinstance(item, Instance) else item for item in using)
    numbered = (item for item in cited if isinstance(item, Citable | Definition) and item not in omitted)
    return tuple(dict.fromkeys(item.printed(within) for item in numbered))


def _only_restates(piece: Chain | Line, part: Part) -> bool:
    claim, *others = (line.claim for line in (piece.lines if isinstance(piece, Chain) else [piece]))
    turned = Eq(claim.rhs, claim.lhs, evaluate=False) if isinstance(claim, Eq) else claim
    return not others and part.statement in (claim, turned)


def _conclusion(part: Part, within: str) -> Iterator[pages.Sentence]:
    """The last line is the statement again, so only its reason is printed."""
    reason = _reason(part.lines[-1], within)
    if len(part.proof) > 1:
        yield pages.Sentence(prose("The result follows ({}).", reason) if reason else "The result follows.")
    elif reason:
        yield pages.Sentence(as_sentence(reason))
    else:
        yield from (step.sentence() for step in part.attempts()[0].result.steps)


def _reason(line: Line, within: str) -> pages.Words:
    """The author's words, or failing those what the line cites."""
    if line.reason:
        return line.reason.printed(within)
    cited = references(line.using, within)
    return prose("by {}", joined(cited, ", ")) if cited else ""


def _chain(chain: Chain, within: str) -> Iterator[pages.Chain | pages.Sentence]:
    if chain.ranges:
        ranges = [prose("{} from {} to {}", *map(formula, limits)) for limits in chain.ranges]
        yield pages.Sentence(prose("For every {}:", joined(ranges, " and ")))
    lines = (
        pages.Line(relation.replace("==", "="), formula(value), _reason(line, within))
        for (relation, value), line in zip(chain.links, chain.lines, strict=True)
    )
    yield pages.Chain(formula(chain.start), tuple(lines))
