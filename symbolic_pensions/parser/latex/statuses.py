r"""The subscript of a standard symbol: its lives, its term, and where its 1 stands."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field

from symbolic_pensions.actuarial import standard
from symbolic_pensions.parser.grammar import Node
from symbolic_pensions.parser.latex import typed
from symbolic_pensions.parser.latex.factors import (
    as_product,
    is_bracket,
    is_letter,
    is_single,
    letters_in,
    listed,
    row,
)

AGES = ("x", "y", "z", "w")
TERMS = ("n", "m", "t", "k", "h")


@dataclass
class Status:
    at: Node
    lives: list[Node] = field(default_factory=list)  # it fails when the first of them does
    term: Node | None = None
    guarantee: Node | None = None
    rate: Node | None = None
    orders: dict[int | None, int] = field(
        default_factory=dict
    )  # the numeral on each life, or on None, the term

    def life(self) -> Node:
        if not self.lives:
            raise self.at.error("this symbol needs an age")
        if len(self.lives) == 1:
            return self.lives[0]
        ordered = [place for place in self.orders if place is not None]
        if not ordered:
            return typed.standard(self.at, standard.joint, *self.lives)
        if len(self.orders) > 1 or len(self.lives) > 2:
            raise self.at.error("an order of deaths is understood for two lives, with a numeral on one")
        order, place = self.orders.pop(ordered[0]), ordered[0]
        return typed.standard(
            self.at, standard.contingent, self.lives[place], self.lives[1 - place], order=order
        )

    def take(self, part: str) -> Node | None:
        """The term, the guarantee or the rate, which then counts as read."""
        taken: Node | None = getattr(self, part)
        setattr(self, part, None)
        return taken

    def check_all_read(self) -> None:
        for part in ("term", "guarantee", "rate"):
            if unread := self.take(part):
                raise unread.error(f"this symbol cannot have a {part} here")
        if self.orders:
            raise self.at.error("the numeral in this subscript has no meaning here")


def status_of(subscript: Node, expression: Callable[[Node], Node]) -> Status:
    status = Status(subscript)
    marks, after = (subscript.marks, subscript.parts[1:]) if subscript.kind == "divided" else ((), ())
    is_closed = marks == ("|",) and all(map(_is_a_rate, after))  # a keyboard has only the upright of an angle
    if is_closed or (marks == ("@",) and after):
        subscript, status.rate = subscript.parts[0], expression(after[0]) if after else None
    items = listed(subscript)
    if len(items) == 2 and items[0].kind == "angle":
        items = [as_product(items)]
    *parts, last = (part for item in items for part in _between_colons(item))
    for part in (*parts, typed.node(last, "angle", last) if is_closed else last):
        _add(status, part, expression)
    return status


def _is_a_rate(node: Node) -> bool:
    return is_letter(node, "i", "j") or (node.kind == "number" and not node.marks[0].isdigit())


def _between_colons(node: Node) -> Iterator[Node]:
    if node.kind == "divided" and node.marks == (":",) and len(node.parts) == 2:
        yield from _between_colons(node.parts[0])
        yield node.parts[1]
    else:
        yield node


def _add(status: Status, part: Node, expression: Callable[[Node], Node]) -> None:
    if part.kind == "sum" and (first := part.parts[0]).kind == "over":  # a numeral over the x of x + 1
        part = typed.with_parts(
            first, first.parts[0], typed.with_parts(part, first.parts[1], *part.parts[1:])
        )
    pieces = list(map(_with_its_numeral, row(part)))
    part = as_product(pieces)
    angle = next((at for at, piece in enumerate(pieces) if _under_its_numeral(piece).kind == "angle"), None)
    if len(pieces) > 1 and angle is not None:
        for piece in (*([as_product(pieces[:angle])] if angle else []), pieces[angle]):
            _add(status, piece, expression)
        if after := pieces[angle + 1 :]:
            is_force = len(after) == 1 and is_letter(after[0], "delta")
            status.rate = typed.name(part, "i") if is_force else expression(as_product(after))
    elif len(pieces) > 1 and all(is_letter(_under_its_numeral(piece), *AGES) for piece in pieces):
        for piece in pieces:
            _add(status, piece, expression)
    elif part.kind == "over":
        numeral, below = part.parts
        if numeral.kind != "number" or numeral.marks[0] not in ("1", "2"):
            raise numeral.error("expected 1 or 2 here, for the order in which statuses fail")
        if below.kind == "angle":
            _add(status, below, expression)
        else:
            status.lives.append(_one_life(below, expression))
        status.orders[None if below.kind == "angle" else len(status.lives) - 1] = int(numeral.marks[0])
    elif part.kind == "angle":
        if status.term:
            raise part.error("this is a second term")
        status.term = expression(part.parts[0])
    elif part.kind == "accent" and part.marks == ("bar",):
        _add_last_survivor(status, part, expression)
    elif part.kind == "accent" and part.marks == ("hat",):
        status.lives.append(_one_life(part.parts[0], expression))
    elif part.kind == "divided" and part.marks == ("|",) and len(part.parts) == 2:
        lives = (_one_life(life, expression) for life in part.parts)
        status.lives.append(typed.standard(part, standard.reversionary, *lives))
    elif status.lives and letters_in(part) and letters_in(part) <= set(TERMS):
        raise part.error(
            r"this could be a term or a second life; a term is written \angl{n} or \overline{n}|"
        )
    else:
        status.lives.append(_age(part, expression))


def _add_last_survivor(status: Status, bar: Node, expression: Callable[[Node], Node]) -> None:
    if is_single(bar.parts[0]):  # an angle whose upright was left out
        return _add(status, typed.node(bar, "angle", *bar.parts), expression)
    inner = status_of(bar.parts[0], expression)
    if inner.term and inner.lives and not status.guarantee:
        status.guarantee = inner.take("term")
        status.lives.append(inner.life())
    elif len(inner.lives) > 1:
        status.lives.append(typed.standard(bar, standard.last_survivor, *inner.lives))
    else:
        raise bar.error(r"a bar goes over two lives, or a life and a term; a term alone is \overline{n}|")
    inner.check_all_read()


def _one_life(node: Node, expression: Callable[[Node], Node]) -> Node:
    inner = status_of(node.parts[0] if is_bracket(node) else node, expression)
    life = inner.life()
    inner.check_all_read()
    return life


def _with_its_numeral(node: Node) -> Node:
    """x^1 is x with a 1 over it."""
    if node.kind == "factor" and len(node.parts) == 2 and node.parts[1].kind == "superscript":
        below, (numeral,) = node.parts[0], node.parts[1].parts
        if numeral.marks in (("1",), ("2",)) and (below.kind == "angle" or is_letter(below, *AGES)):
            return typed.node(node, "over", numeral, below)
    return node


def _under_its_numeral(node: Node) -> Node:
    return node.parts[1] if node.kind == "over" else node


def _age(node: Node, expression: Callable[[Node], Node]) -> Node:
    """An age, or a select age such as [x] + t."""
    first, *later = node.parts if node.kind == "sum" else [node]
    if not is_bracket(first, "["):
        return expression(node)
    duration = expression(typed.node(node, "sum", *later)) if later else typed.number(node, 0)
    return typed.standard(node, standard.select, expression(first.parts[0]), duration)
