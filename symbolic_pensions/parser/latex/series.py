"""Sums and products written with an ellipsis.

Two terms are laid side by side. Where they differ, each number or index is taken to move in equal steps. The
other terms that are shown must then fit, so 1 + 2 + 4 + ... is refused.
"""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from decimal import Decimal
from itertools import pairwise

from sympy import Add, Dummy, Expr, Function, Mul, Rational, S, Symbol, cancel, expand, fraction, together

from symbolic_pensions.actuarial import standard
from symbolic_pensions.parser.grammar import Construction, Node, syntax_tree
from symbolic_pensions.parser.latex import typed

MAX_TERM_SIZE = 60  # nodes; algebra on a larger term could take long
MAX_INDEX_SIZE = 15
_CONVINCING = 3  # this many terms that fit show a pattern, whatever comes before them
_STEP = Dummy("step")


class _Unlike(Exception):
    pass


def series(dots: Node, kind: str, shown: Sequence[Node], last: Node | None, index: str) -> tuple[Node, int]:
    """The `kind` of total that ends with `last`, or never, and how many of the terms `shown` it takes in."""
    terms = [*shown, *([last] if last else [])]
    if shown and len(terms) > 1 and all(len(term.walk()) <= MAX_TERM_SIZE for term in terms):
        with suppress(_Unlike):
            return _series(dots, kind, terms, last is not None, index)
    raise dots.error("the pattern of these terms is not clear: show more of them, or write \\sum or \\prod")


def _series(dots: Node, kind: str, terms: Sequence[Node], ends: bool, index: str) -> tuple[Node, int]:
    slots: list[tuple[Expr, Expr]] = []
    pattern = _common(terms[-2], terms[-1], slots)
    earlier = terms[-3::-1]
    for steps in _step_counts(slots, bool(earlier)) if ends else [S.One]:
        strides = [cancel((end - start) / steps) for start, end in slots]
        if not slots or not all(_is_even(stride, steps) for stride in strides):
            continue
        moving = [start + stride * _STEP for (start, _), stride in zip(slots, strides, strict=True)]
        fitting = 0
        while fitting < len(earlier) and _are_equal(_filled(pattern, moving, -fitting - 1), earlier[fitting]):
            fitting += 1
        if fitting < len(earlier) and (fitting + 2 < _CONVINCING or _is_like(earlier[fitting], terms[-2])):
            continue
        # The index runs through the values of a slot, if one counts in ones.
        offset = next((slot - _STEP for slot in moving if (slot - _STEP).is_Integer), S(fitting))
        lower = _tree(dots, offset - fitting)
        upper = _tree(dots, expand(steps + offset)) if ends else typed.name(dots, "oo")
        term = _filled(pattern, moving, Symbol(index) - offset)
        return typed.call(dots, kind, term, typed.name(dots, index), lower, upper), fitting + 2 - ends
    raise _Unlike


def _is_even(stride: Expr, steps: Expr) -> bool:
    """As a stride of 1 or 1/m is. One of v - 1 or of n shows that the terms were matched wrongly."""
    above, below = fraction(stride)
    return not above.is_Add and not stride.has(*steps.free_symbols - below.free_symbols)


def _step_counts(slots: Sequence[tuple[Expr, Expr]], can_check: bool) -> Iterator[Expr]:
    """How many steps may lie between the two terms, the likeliest first."""
    for start, end in slots:
        distance = expand(end - start)
        sizes = [S.One, 1 / fraction(together(start))[1], *([S(2), S.Half] if can_check else [])]
        for size in dict.fromkeys(sizes if can_check else sizes[1:2]):
            for count in (expand(distance / size), expand(-distance / size)):
                leading = count.as_coeff_Add()[1] or count
                if not all(term.could_extract_minus_sign() for term in Add.make_args(leading)):
                    yield count


def _common(first: Node, second: Node, slots: list[tuple[Expr, Expr]]) -> Node:
    """What the terms share, with a numbered slot wherever they differ."""
    if _is_index(first) and _is_index(second) and not _are_reciprocals(first, second):
        start, end = _skeleton(first), _skeleton(second)
        if start == end:
            return first
        slots.append((start, end))
        return typed.node(first, "slot", marks=[str(len(slots) - 1)])
    first, second = _shaped_like(first, second), _shaped_like(second, first)
    if _head(first) != _head(second):
        raise _Unlike
    pairs = zip(first.parts, second.parts, strict=True)
    return replace(first, parts=tuple(_common(one, other, slots) for one, other in pairs))


def _shaped_like(node: Node, other: Node) -> Node:
    """With the exponent 1 or the coefficient 1 that was left unwritten."""
    one = typed.number(node, 1)
    if other.kind == "power" and node.kind not in ("power", "product"):
        is_zeroth = node.marks == ("1",) and not _has_an_index_as_base(other)
        base, exponent = (other.parts[0], typed.number(node, 0)) if is_zeroth else (node, one)
        return typed.node(node, "power", base, exponent)
    if other.kind == "product":
        parts, marks = (node.parts, node.marks) if node.kind == "product" else ((node,), ())
        if len(parts) + 1 == len(other.parts):
            if other.marks[-1] == "/" and "/" not in marks:
                return typed.node(node, "product", *parts, one, marks=[*marks, "/"])
            return typed.node(node, "product", one, *parts, marks=["*", *marks])
    return node


def _has_an_index_as_base(power: Node) -> bool:
    """As n^2 has, which follows 1 as a square and not as a power of n."""
    return power.parts[1].kind == "number" and typed.names_in(power) <= set("nmk")


def _head(node: Node) -> tuple[object, ...]:
    made = (node.function, node.keywords, node.options) if isinstance(node, Construction) else ()
    return node.kind, node.marks, len(node.parts), *made


def _is_index(node: Node) -> bool:
    kinds = [part.kind for part in node.walk()]
    return len(kinds) <= MAX_INDEX_SIZE and set(kinds) <= {"name", "number", "sum", "product", "signed"}


def _are_reciprocals(first: Node, second: Node) -> bool:
    """In 1/3 and 1/n it is the denominator that moves."""
    return first.marks == second.marks == ("/",) and _are_equal(first.parts[0], second.parts[0])


def _is_like(first: Node, second: Node) -> bool:
    try:
        _common(first, second, [])
    except _Unlike:
        return False
    return True


def _filled(pattern: Node, slots: Sequence[Expr], step: Expr | int) -> Node:
    def fill(node: Node) -> Node:
        return (
            _tree(node, expand(slots[int(node.marks[0])].subs(_STEP, step))) if node.kind == "slot" else node
        )

    return typed.rewritten(pattern, fill)


def _tree(at: Node, index: Expr) -> Node:
    if index.has(S.ComplexInfinity, S.NaN):
        raise _Unlike
    return typed.rewritten(
        syntax_tree(str(index)), lambda node: typed.node(at, node.kind, *node.parts, marks=node.marks)
    )


def _are_equal(first: Node, second: Node) -> bool:
    return bool(_skeleton(first) == _skeleton(second))


def _skeleton(node: Node) -> Expr:
    """The term with its arithmetic worked out, and every other function left opaque."""
    return expand(_unexpanded(node)) if _is_index(node) else _unexpanded(node)


def _unexpanded(node: Node) -> Expr:
    parts = [_skeleton(part) for part in node.parts]
    if node.kind == "name":
        return Symbol(node.name)
    if node.kind == "number" and "e" not in node.marks[0].lower():
        return Rational(*Decimal(node.marks[0]).as_integer_ratio()) / (100 if node.marks[1:] else 1)
    if node.kind in ("sum", "signed"):
        signs = ("+", *node.marks)[-len(parts) :]
        return Add(*(-part if sign == "-" else part for sign, part in zip(signs, parts, strict=True)))
    if node.kind == "product":
        return Mul(
            *(1 / part if sign == "/" else part for sign, part in zip(("*", *node.marks), parts, strict=True))
        )
    if node.kind == "power" and (parts[1] in (0, 1) or parts[0] == 1):  # any other could be huge
        return parts[0] ** parts[1]
    return S.One if _is_one(node, parts) else Function(str(_head(node)))(*parts)


def _is_one(node: Node, parts: Sequence[Expr]) -> bool:
    """Such a factor is left out of the first term."""
    if isinstance(node, Construction) and node.function in (standard.survival, standard.pure_endowment):
        return bool(_skeleton(node.argument("term")) == 0)
    if node.kind == "factorial":
        return parts[0] in (0, 1)
    return node.kind == "call" and node.name == "exp" and parts[0] == 0


def counts_up(values: Sequence[Node]) -> bool:
    """Whether each is one more than the one before."""
    return all(_skeleton(second) - _skeleton(first) == 1 for first, second in pairwise(values))
