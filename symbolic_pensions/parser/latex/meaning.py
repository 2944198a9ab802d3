"""From a LaTeX tree to a tree of the typed language, which the typed reader then checks and builds."""

import re
from collections.abc import Sequence
from itertools import chain, count

from symbolic_pensions.parser.grammar import MAX_NESTING, Node
from symbolic_pensions.parser.latex import typed
from symbolic_pensions.parser.latex.calculus import Calculus, above_the_bar, is_derivative
from symbolic_pensions.parser.latex.chance import chance
from symbolic_pensions.parser.latex.conditions import STATEMENTS, Statements
from symbolic_pensions.parser.latex.factors import (
    Factor,
    as_product,
    is_bracket,
    is_label_in_brackets,
    is_letter,
    is_mark,
    is_one,
    is_single,
    letters_in,
    listed,
    row,
    terms,
)
from symbolic_pensions.parser.latex.letters import Letters, round_bracket
from symbolic_pensions.parser.latex.series import series
from symbolic_pensions.parser.latex.symbols import Symbols
from symbolic_pensions.parser.latex.usage import Usage

MAX_SIZE = 5000  # A sum over causes, or a conditional chance, repeats what it holds.
_FENCES = {"|": "abs", "lfloor": "floor", "lceil": "ceiling"}
_CHANCE = {"E": "E", "Var": "Var", "V": "Var", "Cov": "Cov", "Pr": "Pr", "P": "Pr"}
_MISPLACED = {
    "angle": "an angle belongs in the subscript of an annuity or an insurance",
    "divided": "a colon or a bar has no meaning here",
    "over": "a sign set over or under this has no meaning here",
    "accent": "an accent goes on one letter",
    "clauses": "expected one expression here, and not a list",
    "times": "something is missing before this sign",
}


class Meaning:
    """One for all the formulas of a command. Where there are two readings, `notes` says which was taken."""

    def __init__(self, trees: Sequence[Node], is_standard: bool, causes: tuple[int, ...] | None) -> None:
        self.notes: list[str] = []
        self.symbols = Symbols(self.expression, self.notes)
        self.letters = Letters(self.expression, self.symbols, Usage(trees), is_standard)
        self.calculus = Calculus(self.expression, self.symbols, causes)
        self.statements = Statements(self.expression)
        self._steps, self._depth = count(), 0
        used = set().union(*map(letters_in, trees))
        self._indices = (name for name in chain("kjh", (f"k_{n}" for n in count(1))) if name not in used)

    def expression(self, node: Node) -> Node:
        if node.kind in ("relation", "implication"):
            raise node.error("expected an expression here, not a relation")
        self._depth += 1
        _check_size(node, next(self._steps), self._depth)
        read = self._sum(terms(node)) if node.kind in ("sum", "signed") else self._product(row(node))
        self._depth -= 1
        level, size, depth = [read], 0, 0
        while level:
            _check_size(node, size := size + len(level), depth := depth + 1)
            level = [part for each in level for part in each.parts]
        return read

    def _sum(self, parts: Sequence[Node]) -> Node:
        signed = [(term.marks[0], term.parts[0]) if term.kind == "signed" else ("+", term) for term in parts]
        done: list[tuple[str, Node]] = []
        while signed:
            sign, term = signed.pop(0)
            if not is_mark(term, "dots"):
                done.append((sign, self.expression(term)))
                continue
            alike = len(done) - next((at + 1 for at in reversed(range(len(done))) if done[at][0] != sign), 0)
            if (sign == "+" and alike < len(done)) or (signed and signed[0][0] != sign):
                raise term.error(r"the signs of these terms differ: write them with \sum, or in brackets")
            last = self.expression(signed.pop(0)[1]) if signed else None
            total, used = series(
                term, "sum", [each for _, each in done[len(done) - alike :]], last, next(self._indices)
            )
            done[len(done) - used :] = [(sign, total)]
        (sign, first), *rest = done
        first = first if sign == "+" else typed.node(first, "signed", first, marks=["-"])
        return (
            typed.node(first, "sum", first, *(term for _, term in rest), marks=[sign for sign, _ in rest])
            if rest
            else first
        )

    def _product(self, rest: list[Node]) -> Node:
        bar = next((at for at, piece in enumerate(rest) if at and is_mark(Factor(piece).nucleus, "|")), None)
        signs, factors = list[str](), list[Node]()
        if bar is not None:
            ends = Factor(rest[bar])
            signs, factors = (
                ["*"],
                [self._finished(ends, self.calculus.evaluated(as_product(rest[:bar]), ends))],
            )
            rest = rest[bar + 1 :]
        while rest:
            sign = "*"
            if rest[0].kind == "times" and factors:
                sign, rest[0] = rest[0].marks[0], rest[0].parts[0]
            elif factors and factors[-1].kind == "number" and _is_numerals(rest[0]):
                raise rest[0].error(r"two numbers stand side by side: write \cdot or + between them")
            if is_mark(rest[0], "dots") and sign == "*" and "/" not in signs:
                dots = rest.pop(0)
                rest[:1] = [piece.parts[0] if piece.marks == ("*",) else piece for piece in rest[:1]]
                factor, used = series(
                    dots, "product", factors, self._next(rest) if rest else None, next(self._indices)
                )
                del factors[len(factors) - used :], signs[len(signs) - used :]
            else:
                factor = self._divisor(rest) if sign == "/" else self._next(rest)
            if sign in ("bmod", "wedge"):
                left = _multiplied(signs, factors)
                signs, factors = ["*"], [typed.call(left, "mod" if sign == "bmod" else "min", left, factor)]
            else:
                signs.append(sign)
                factors.append(factor)
        return _multiplied(signs, factors)

    def _divisor(self, rest: list[Node]) -> Node:
        """What follows a slash: one factor, or a number with its letter, as in (m - 1)/2m."""
        divisor = self._next(rest)
        if not rest or rest[0].kind == "times":
            return divisor
        following = Factor(rest[0])
        is_number = divisor.kind == "number"
        touches = is_number and following.nucleus.column == divisor.column + len(divisor.marks[0])
        if touches and following.letter and not following.scripts:
            self.notes.append("a/2m is read as a/(2m).")
            return typed.joined(divisor, "*", self._next(rest))
        self.notes.append("a/b c is read as (a/b) c; to divide by both, write a/(b c).")
        return divisor

    def _next(self, rest: list[Node]) -> Node:
        """The first factor of `rest`, with those after it that it acts on. All are taken off the list."""
        factor = Factor(rest.pop(0))
        nucleus = factor.nucleus
        following = Factor(rest[0]) if rest else None
        if nucleus.kind == "operator":
            return self._operator(factor, rest)
        if is_derivative(nucleus):
            body = above_the_bar(nucleus) or self._operand(factor, rest, whole_row=True)
            return self._finished(factor, self.calculus.derivative(nucleus, body))
        if event := _indicated(factor, rest):
            one, zero = typed.number(nucleus, 1), typed.number(nucleus, 0)
            return self._finished(
                factor, typed.call(nucleus, "if", self.statements.condition(event), one, zero)
            )
        if following and _is_chance(factor, following):
            factor.accents.clear()
            return self._chance(factor, _CHANCE[factor.letter], rest)
        if growing := _growing(factor, following):
            del rest[: bool(factor.letter)]
            return self._finished(growing[1], self.symbols.symbol(growing[1], growing[0]))
        if british := _of_all_causes(factor):
            return self._finished(british, self.symbols.symbol(british))
        if not factor.letter:
            return self._finished(factor, self._nucleus(factor))
        if factor.letter == "e" and not (factor.scripts or factor.accents) and factor.upper:
            exponent = factor.upper.pop(0)
            return self._finished(factor, typed.call(nucleus, "exp", self.expression(exponent)))
        read, took_bracket = self.letters.read(factor, round_bracket(following))
        read = self._finished(factor, read)
        return self._finished(Factor(rest.pop(0)), read) if took_bracket else read

    def _finished(self, factor: Factor, base: Node) -> Node:
        """With the superscripts that nothing has claimed, as powers."""
        factor.check_all_read()
        for script in factor.upper:
            if script.kind == "factorial":
                base = typed.node(base, "factorial", base)
            elif is_mark(script, "+") and is_bracket(factor.nucleus, "(["):
                base = typed.call(base, "max", base, typed.number(script, 0))
            elif is_label_in_brackets(script) and is_letter(script.parts[0], "m"):
                raise script.error("(m) has no meaning here; write a power without brackets")
            else:
                base = typed.node(base, "power", base, self.expression(script))
        return base

    def _nucleus(self, factor: Factor) -> Node:
        node = factor.nucleus
        if node.kind == "number":
            return _number(node)
        if node.kind == "bracket":
            if is_bracket(node, "([") and "lower" in factor.scripts:
                if not is_mark(factor.scripts["lower"], "+"):
                    return self.calculus.evaluated(node.parts[0], factor)
                factor.upper.insert(0, factor.scripts.pop("lower"))
            if node.marks in (("(", "]"), ("[", ")")):
                raise node.error("these brackets do not match")
            inside = self.expression(node.parts[0])
            return typed.call(node, _FENCES[node.marks[0]], inside) if node.marks[0] in _FENCES else inside
        if node.kind == "fraction":
            return typed.node(node, "product", *map(self.expression, node.parts), marks=["/"])
        if node.kind == "binomial":
            return typed.call(node, "binomial", *map(self.expression, node.parts))
        if node.kind == "root":
            *order, radicand = map(self.expression, node.parts)
            if not order:
                return typed.call(node, "sqrt", radicand)
            return typed.node(node, "power", radicand, typed.joined(typed.number(node, 1), "/", order[0]))
        if node.kind == "integral":
            return self.calculus.integral(node)
        if node.kind == "cases":
            return self._cases(node)
        if node.kind == "mark":
            raise node.error(
                "dots need terms before them, and a sign"
                if is_mark(node, "dots")
                else "this sign has no meaning here"
            )
        raise node.error(_MISPLACED.get(node.kind, "expected an expression here"))

    def _cases(self, node: Node) -> Node:
        arguments = []
        for case in node.parts:
            value, *condition = case.parts
            if not condition and case is not node.parts[-1]:
                raise case.error("only the last case can be 'otherwise'")
            arguments += [*map(self.statements.condition, condition), self.expression(value)]
        return typed.call(node, "if", *arguments)

    def _operand(self, operator: Factor, rest: list[Node], whole_row: bool) -> Node:
        """A bracket that stands alone, or else the factors that follow."""
        if not rest or rest[0].kind == "times":
            raise operator.node.error("something is missing after this")
        if is_bracket(rest[0], "([{") and (
            len(rest) == 1 or not whole_row or is_derivative(operator.nucleus)
        ):
            return rest.pop(0)
        operators = [Factor(piece).nucleus.kind == "operator" for piece in rest]
        stops = (
            at for at in range(1, len(rest)) if rest[at].kind == "times" or operators[at] > operators[at - 1]
        )
        end = len(rest) if whole_row else next(stops, len(rest))
        operand, rest[:end] = as_product(rest[:end]), []
        return operand

    def _operator(self, factor: Factor, rest: list[Node]) -> Node:
        at, name = factor.node, factor.nucleus.marks[0]
        if name in _CHANCE:
            return self._chance(factor, name, rest)
        if name in ("sum", "prod", "lim"):
            read = self.calculus.limit if name == "lim" else self.calculus.total
            total = read(factor, self._operand(factor, rest, whole_row=True))
            if factor.upper:
                raise factor.upper[0].error("this superscript has no meaning here")
            return self._finished(factor, total)
        outer = Factor(rest[0]) if rest else factor
        if is_bracket(outer.nucleus, "([{"):
            rest.pop(0)
            arguments = self._arguments(outer.nucleus.parts[0])
        else:
            outer, arguments = (
                Factor(factor.nucleus),
                [self.expression(self._operand(factor, rest, whole_row=False))],
            )
        applied = typed.call(at, name, *arguments)
        if name == "log" and (base := factor.take("lower")) and not is_letter(base, "e"):
            applied = typed.joined(applied, "/", typed.call(base, "log", self.expression(base)))
        if any(script.kind != "number" for script in factor.upper):
            raise factor.upper[0].error(
                "this could be a power or an inverse; put the whole in brackets for a power"
            )
        return self._finished(outer, self._finished(factor, applied))

    def _arguments(self, inside: Node) -> list[Node]:
        arguments = listed(inside)
        for argument in arguments:
            if argument.kind == "number" and re.search("[0-9],[0-9]", argument.marks[0]):
                raise argument.error(
                    "this comma could part two arguments: put a space after it, or leave it out"
                )
        return [self.expression(argument) for argument in arguments]

    def _chance(self, factor: Factor, operator: str, rest: list[Node]) -> Node:
        outer = Factor(rest.pop(0)) if rest else factor
        if not is_bracket(outer.nucleus, "([{") or not factor.is_bare:
            raise factor.node.error(f"write {operator}[...], with brackets and no script")
        was_random, self.letters.is_random = self.letters.is_random, True
        read = chance(operator, outer.nucleus.parts[0], self.expression, self.statements.condition)
        self.letters.is_random = was_random
        return self._finished(outer, read)


def _check_size(at: Node, size: int, depth: int) -> None:
    if depth > MAX_NESTING:
        raise at.error(f"this is nested more than {MAX_NESTING} deep")
    if size > MAX_SIZE:
        raise at.error(f"written out, this has more than {MAX_SIZE} parts")


def _multiplied(signs: Sequence[str], factors: Sequence[Node]) -> Node:
    return factors[0] if len(factors) == 1 else typed.node(factors[0], "product", *factors, marks=signs[1:])


def _number(node: Node) -> Node:
    typed_digits = node.marks[0]
    digits = re.sub(r"(\\,| )?\\?%$", "", typed_digits)
    is_grouped = re.fullmatch(r"[1-9][0-9]{0,2}((,|\{,\}|\\,)[0-9]{3})+(\.[0-9]+)?", digits)
    digits = re.sub(r"\{,\}|\\,|,", "" if is_grouped else ".", digits)
    return typed.node(node, "number", marks=[digits, *["%"] * typed_digits.endswith("%")])


def _is_numerals(node: Node) -> bool:
    nucleus = Factor(node).nucleus
    return nucleus.kind == "number" or (
        nucleus.kind == "fraction" and all(part.kind == "number" for part in nucleus.parts)
    )


def _indicated(factor: Factor, rest: list[Node]) -> Node | None:
    r"""The event of an indicator, 1_{\{T > n\}} or I(T > n), which is taken from where it stands."""
    sign = factor.nucleus.parts[0] if factor.nucleus.kind == "accent" else factor.nucleus
    event = factor.scripts.get("lower") or (rest[0] if rest and is_bracket(rest[0], "([{") else None)
    if not (is_one(sign) or is_letter(sign, "I")) or event is None:
        return None
    if (event.parts[0] if event.kind == "bracket" else event).kind not in STATEMENTS:
        return None
    factor.take_accent("mathbb")
    return factor.take("lower") or rest.pop(0)


def _is_chance(factor: Factor, following: Factor) -> bool:
    """E[...], P(T > t) and V[T]. P(...) may also be a premium, and any of them a product."""
    if (
        factor.letter not in _CHANCE
        or factor.scripts
        or factor.upper
        or not is_bracket(following.nucleus, "([{")
    ):
        return False
    if set(factor.accents) - {"mathbb", "mathcal"}:
        return False
    inside = following.nucleus.parts[0]
    if factor.letter == "P":
        return inside.kind in (*STATEMENTS, "divided") and any(
            part.kind == "relation" for part in inside.walk()
        )
    is_random = bool(letters_in(inside) & set("TKXYZL"))
    return bool(factor.accents) or is_random or (factor.letter == "E" and is_bracket(following.nucleus, "["))


def _growing(factor: Factor, following: Factor | None) -> tuple[Factor, Factor] | None:
    """The I and the A of (IA)_x or IA_x, with the scripts on the second."""
    if factor.letter:
        touches = (
            following is not None and not factor.scripts and not factor.upper and "lower" in following.scripts
        )
        return (factor, following) if following and touches and _can_grow(factor, following) else None
    inside = factor.nucleus.parts[0] if is_bracket(factor.nucleus) else factor.nucleus
    bars = list(inside.marks) if inside.kind == "accent" and inside.marks == ("bar",) else []
    pieces = row(inside.parts[0] if bars else inside)
    if len(pieces) != 2 or "lower" not in factor.scripts:
        return None
    growth, symbol = map(Factor, pieces)
    if not _can_grow(growth, symbol) or symbol.scripts:
        return None
    growth.accents, symbol.accents = growth.accents + bars, symbol.accents + bars
    symbol.scripts, symbol.upper = factor.scripts, symbol.upper + factor.upper
    return growth, symbol


def _of_all_causes(factor: Factor) -> Factor | None:
    """In British books (aq)_x is the total rate of exit, and (aq)^k_x that by the cause k."""
    pieces = row(factor.nucleus.parts[0]) if is_bracket(factor.nucleus) and "lower" in factor.scripts else []
    if (
        len(pieces) != 2
        or not is_letter(pieces[0], "a")
        or not is_letter(pieces[1], "p", "q", "l", "d", "mu")
    ):
        return None
    symbol = Factor(pieces[1])
    cause = factor.take_upper(is_single) or typed.node(factor.node, "letter", marks=["tau"])
    symbol.scripts, symbol.accents = factor.scripts, factor.accents
    symbol.upper = [typed.node(cause, "bracket", cause, marks="()"), *factor.upper]
    return symbol


def _can_grow(growth: Factor, symbol: Factor) -> bool:
    return growth.letter in ("I", "D") and symbol.letter in ("a", "s", "A")
