"""Expressions to be valued, with settings such as i=5%, m(x)=1/35 and x=60..65."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from sympy import Expr, Lambda, Symbol

from symbolic_pensions.parser.grammar import Node, syntax_tree
from symbolic_pensions.parser.powers import exact_value
from symbolic_pensions.parser.preparation import prepared
from symbolic_pensions.parser.reader import Reader
from symbolic_pensions.parser.scope import Scope
from symbolic_pensions.parser.texts import read_texts

MAX_POINTS = 100_000
_A_RATE = re.compile(r"\b(rate|force) of (interest|discount|growth|return|inflation)|rate at which .* grow")


@dataclass(frozen=True)
class Valuation:
    """`formulas` holds the Lambda of each function that is set, and the expression of each single value."""

    expressions: tuple[Expr, ...]
    formulas: Mapping[Any, Expr | Lambda]
    ranges: Mapping[Symbol, Sequence[Fraction]]
    scope: Scope
    is_latex: bool = False


def parse_valuation(
    expressions: Sequence[str],
    settings: Sequence[str] = (),
    names: Mapping[str, Any] | None = None,
    definitions: Sequence[str] = (),
    latex: bool = False,
) -> Valuation:
    texts = read_texts(expressions, definitions, names or {}, latex)
    typed = [*texts.subjects, *(syntax_tree(setting, start="setting") for setting in settings)]
    for tree in texts.facts:
        if tree.kind != "definition":
            raise tree.error("expected a definition here, such as v := 1/(1 + i); a value goes in --set")
        typed.append(tree)
    # The bound 12*n - 1 is whole at n = 1.5, and here the values will tell.
    reader, trees = prepared(typed, texts.names, whole_bounds=False)
    reader.scope.notes += texts.notes
    built = tuple(map(reader.expression, trees[: len(expressions)]))
    formulas: dict[Any, Expr | Lambda] = {}
    ranges: dict[Symbol, list[Fraction]] = {}
    points = 1
    for target, value in (assignment.parts for assignment in trees if assignment.kind == "setting"):
        if target.name in map(str, (*formulas, *ranges)):
            raise target.error(f"{target.name} is set twice")
        reader.scope.notes += _percent_notes(target, value, reader.scope)
        if len(value.parts) == 1:
            formulas.update([reader.definition(target, value.parts[0])])
        else:
            numbers = ranges[reader.variable(target)] = _numbers(reader, value, MAX_POINTS // points)
            points *= len(numbers)
    return Valuation(built, formulas, ranges, reader.scope, texts.is_latex)


def _percent_notes(target: Node, value: Node, scope: Scope) -> list[str]:
    """i=5 is 500%, which nobody means."""
    meaning = getattr(scope.vocabulary.get(target.name), "meaning", "")
    if target.kind != "name" or not (target.name in ("i", "delta") or _A_RATE.search(meaning)):
        return []
    plain = [part.marks[0] for part in value.parts if part.kind == "number" and len(part.marks) == 1]
    return [
        f"{target.name} = {digits} is {float(digits) * 100:g}%; for {digits}%, write {target.name}={digits}%."
        for digits in plain
        if float(digits) >= 1
    ][:1]


def _numbers(reader: Reader, node: Node, most: int) -> list[Fraction]:
    numbers = [_number(reader, part) for part in node.parts]
    if node.kind == "values":
        count = len(numbers)
    else:
        first, last, step = (*numbers, Fraction(1))[:3]
        if step == 0 or (last - first) / step < 0:
            raise node.error("this range never reaches its end: write FIRST..LAST or FIRST..LAST step SIZE")
        count = (last - first) // step + 1
    if count > most:
        raise node.error(f"the ranges come to more than {MAX_POINTS} points")
    return numbers if node.kind == "values" else [first + index * step for index in range(count)]


def _number(reader: Reader, node: Node) -> Fraction:
    value = exact_value(reader.expression(node))
    if value is None:
        raise node.error("a range or list holds plain numbers")
    return value
