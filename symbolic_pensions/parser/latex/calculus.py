"""Sums, products, integrals, limits and derivatives, each of the factors that follow it."""

from collections.abc import Callable
from dataclasses import dataclass

from symbolic_pensions.parser.grammar import Node
from symbolic_pensions.parser.latex import typed
from symbolic_pensions.parser.latex.factors import Factor, as_product, is_letter, is_mark, letters_in, row
from symbolic_pensions.parser.latex.symbols import Symbols

_DIFFERENTIALS = ("d", "mathrm d", "partial")
_OF_INTEREST = ("delta", "v", "d")
_SIDES = {"downarrow": "right", "uparrow": "left", "+": "right", "-": "left"}
_USUAL_VARIABLES = {"t", "s", "u", "y", "z"}


@dataclass
class Calculus:
    expression: Callable[[Node], Node]
    symbols: Symbols
    causes: tuple[int, ...] | None

    def total(self, sign: Factor, body: Node) -> Node:
        kind = "sum" if sign.nucleus.marks == ("sum",) else "product"
        lower, upper = sign.take("lower"), sign.take_upper(lambda _: True)
        index, first, last = self._range(sign.node, lower, upper)
        letter = index.marks[0]
        if _is_a_cause(letter, body):
            return self._over_causes(kind, letter, body, first, last)
        if first is None or last is None:
            raise sign.node.error(
                rf"this needs both its limits, as in \{sign.nucleus.marks[0]}_{{k=0}}^{{n}}"
            )
        return typed.call(
            sign.node, kind, self._under(letter, lower, body), self.expression(index), first, last
        )

    def integral(self, node: Node) -> Node:
        limits = {
            part.kind: part.parts[0] for part in node.parts if part.kind in ("subscript", "superscript")
        }
        body = [part for part in node.parts if part.kind not in ("subscript", "superscript")]
        if len(limits) != 2 or len(node.parts) != len(limits) + len(body) or len(body) > 1:
            raise node.error(r"an integral needs both its limits, as in \int_0^n")
        letter = node.marks[0]
        if letter in _OF_INTEREST:
            raise node.error(f"{letter} depends on i, so it cannot be the variable of an integral")
        ends = (self.expression(_value_of(letter, limits[end])) for end in ("subscript", "superscript"))
        integrand = self._under(letter, limits["subscript"], body[0]) if body else typed.number(node, 1)
        return typed.call(node, "integral", integrand, typed.name(node, letter), *ends)

    def limit(self, sign: Factor, body: Node) -> Node:
        approach = sign.take("lower")
        if (
            approach is None
            or approach.kind != "relation"
            or approach.marks[0] not in ("to", *_SIDES)
            or len(approach.parts) > 2
        ):
            raise sign.node.error(r"a limit is written \lim_{t \to 0}")
        variable, point = approach.parts
        side = _SIDES.get(approach.marks[0])
        if point.kind == "factor" and is_mark(
            point.parts[-1].parts[0] if point.parts[-1].parts else point, "+", "-"
        ):
            side, point = (
                _SIDES[point.parts[-1].parts[0].marks[0]],
                typed.node(point, "factor", *point.parts[:-1]),
            )
        if is_letter(variable, *_OF_INTEREST):
            raise variable.error(r"this depends on i, so take the limit in i, as in \lim_{i \to 0}")
        parts = map(self.expression, (body, variable, point))
        return typed.call(sign.node, "limit", *parts, *([typed.name(point, side)] if side else []))

    def derivative(self, fraction: Node, body: Node) -> Node:
        """Of `body`, by the variable below the bar of `fraction`."""
        (_, below), above = row(fraction.parts[1]), Factor(row(fraction.parts[0])[0])
        variable = Factor(below)
        if [order.marks for order in variable.upper] != [order.marks for order in above.upper]:
            raise fraction.error("the orders above and below the bar of this derivative differ")
        slope, name = self.expression(body), typed.name(below, variable.letter)
        if variable.letter not in _OF_INTEREST:
            return typed.call(fraction, "diff", slope, name, *map(self.expression, variable.upper))
        if variable.upper:
            raise below.error(f"only a first derivative in {variable.letter} is understood")
        # These are all functions of i, so the chain rule applies.
        by_rate = (typed.call(fraction, "diff", part, typed.name(below, "i")) for part in (slope, name))
        return typed.node(fraction, "product", *by_rate, marks=["/"])

    def evaluated(self, body: Node, bar: Factor) -> Node:
        """[F(t)]_0^n, or f(t)|_{t=0}."""
        points = [point for point in (bar.take_upper(lambda _: True), bar.take("lower")) if point]
        named = [
            point.parts[0].marks[0]
            for point in points
            if point.kind == "relation" and point.parts[0].kind == "letter"
        ]
        candidates = set(named) or letters_in(body) & _USUAL_VARIABLES - set().union(*map(letters_in, points))
        if len(candidates) != 1 or (not named and len(points) < 2):
            raise bar.node.error("name the variable that takes this value, as in [f(t)]_{t=0}")
        (letter,) = candidates
        values = []
        for point in points:
            end = self.expression(_value_of(letter, point))
            kind = "limit" if "oo" in typed.names_in(end) else "at"
            values.append(typed.call(point, kind, self.expression(body), typed.name(point, letter), end))
        return values[0] if len(values) == 1 else typed.joined(values[0], "-", values[1])

    def _range(
        self, at: Node, lower: Node | None, upper: Node | None
    ) -> tuple[Node, Node | None, Node | None]:
        last = self.expression(upper) if upper and upper.kind != "relation" else None
        if lower and lower.kind == "letter":
            return lower, None, last
        if lower and lower.kind == "relation":
            index, *others = lower.parts
            if lower.marks == ("=",) and index.kind == "letter":
                return (
                    index,
                    self.expression(others[0]),
                    upper and self.expression(_value_of(index.marks[0], upper)),
                )
            if lower.marks == ("ge",) and index.kind == "letter" and not upper:
                return index, self.expression(others[0]), typed.name(at, "oo")
            if lower.marks == ("le", "le") and others[0].kind == "letter" and not upper:
                return others[0], self.expression(index), self.expression(others[1])
        raise (lower or at).error("expected an index and its first value here, as in k = 0")

    def _under(self, letter: str, lower: Node | None, body: Node) -> Node:
        """The body, in which the variable is an age if it starts at one."""
        outer = set(self.symbols.ages)
        if lower and letters_in(lower) & outer - {letter}:
            self.symbols.ages.add(letter)
        read = self.expression(body)
        self.symbols.ages = outer
        return read

    def _over_causes(self, kind: str, letter: str, body: Node, first: Node | None, last: Node | None) -> Node:
        """A cause of exit is a label, so the sum is written out."""
        ends = [
            int(end.marks[0]) if end and end.kind == "number" and end.marks[0].isdigit() else None
            for end in (first, last)
        ]
        if not self.causes:
            raise body.error("this runs over the causes of exit: say how many with --assume decrements=N")
        if (
            (first and ends[0] is None)
            or (last and last.kind not in ("name", "number"))
            or (ends[1] or 0) > len(self.causes)
        ):
            raise body.error(f"the causes of exit are numbered from 1 to {len(self.causes)}")
        terms = []
        for cause in self.causes[max((ends[0] or 1) - 1, 0) : ends[1]]:
            self.symbols.causes[letter] = cause
            terms.append(typed.with_value(self.expression(body), letter, typed.number(body, cause)))
        if self.symbols.causes.pop(letter, None) is None:
            raise body.error("this runs over no cause of exit")
        return typed.node(body, kind, *terms, marks=["+" if kind == "sum" else "*"] * (len(terms) - 1))


def is_derivative(node: Node) -> bool:
    r"""Whether this is \frac{d}{dt} or \frac{d f(t)}{dt}, of any order."""
    if node.kind != "fraction" or len(below := row(node.parts[1])) != 2:
        return False
    sign, variable = Factor(row(node.parts[0])[0]), Factor(below[1])
    if (
        any(order.kind != "number" for order in (*sign.upper, *variable.upper))
        or sign.scripts
        or variable.scripts
    ):
        return False
    return (
        sign.letter in _DIFFERENTIALS
        and is_letter(below[0], sign.letter)
        and bool(variable.letter)
        and not variable.accents
    )


def above_the_bar(derivative: Node) -> Node | None:
    r"""The f(t) of \frac{d f(t)}{dt}."""
    _, *factors = row(derivative.parts[0])
    return as_product(factors) if factors else None


def _value_of(letter: str, limit: Node) -> Node:
    """The 0 of t = 0."""
    is_named = limit.kind == "relation" and limit.marks == ("=",) and is_letter(limit.parts[0], letter)
    return limit.parts[1] if is_named else limit


def _is_a_cause(letter: str, body: Node) -> bool:
    factors = (Factor(node) for node in body.walk() if node.kind == "factor")
    return any(
        script.kind == "bracket" and is_letter(script.parts[0], letter)
        for factor in factors
        if factor.letter in ("p", "q", "mu", "l", "d", "m") and "lower" in factor.scripts
        for script in factor.upper
    )
