r"""Relations, lists of them, and the conditions that follow a formula, as in "..., \quad 0 \le s \le 1"."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

from symbolic_pensions.parser.grammar import Node
from symbolic_pensions.parser.latex import typed
from symbolic_pensions.parser.latex.factors import Factor, is_bracket, is_mark, listed
from symbolic_pensions.parser.latex.series import counts_up

STATEMENTS = ("relation", "clauses", "implication")
_COMPARISONS = {"=": "=", ":=": "=", "<": "<", ">": ">", "le": "<=", "ge": ">=", "ne": "!="}
_QUANTIFIERS = ("for", "forall")
_NO_RELATION = "expected a relation here, such as a = b or a < b"

Clause = Sequence[Node]  # a relation, with the items that commas add to it: k = 0, 1, ..., n, or s, t > 0


@dataclass
class Statements:
    expression: Callable[[Node], Node]

    def claim(self, node: Node, is_given: bool = False) -> Node:
        """A whole formula. A given one holds for every value that its conditions allow."""
        if node.kind == "implication":
            left, right = map(self.claim, node.parts)
            forward = typed.node(node, "implication", left, right)
            backward = typed.node(node, "implication", right, left)
            return typed.all_of([forward, backward]) if node.marks == ("iff",) else forward
        if node.kind != "clauses" or "or" in node.marks:
            return self.condition(node)
        claims, conditions = _claims_and_conditions(node)
        stated = typed.all_of([self._clause(claim) for claim in claims])
        premises = [self._premise(clause) for clause in conditions if not _is_a_variable(clause)]
        counters = (variable for clause in conditions if _counts(clause) for variable in _variables(clause))
        whole = [typed.call(counter, "integer", self.expression(counter)) for counter in counters]
        if premises:
            stated = typed.node(
                node, "implication", _flat(premises if is_given else premises + whole), stated
            )
        if not is_given:
            return stated
        for variable in {each.marks: each for clause in conditions for each in _variables(clause)}.values():
            stated = typed.call(node, "forall", stated, self.expression(variable))
        return typed.all_of([stated, *whole])

    def condition(self, node: Node) -> Node:
        """Relations joined by commas, "and" and "or", as in a case or an event."""
        if node.kind != "clauses":
            return self._clause([node])
        alternatives: list[list[Node]] = [[]]
        for joint, clause in _clauses(node):
            alternatives += [[]] * (joint == "or")
            alternatives[-1].append(self._clause(clause))
        joined = list(map(_flat, alternatives))
        return joined[0] if len(joined) == 1 else typed.node(node, "either", *joined)

    def _premise(self, clause: Clause) -> Node:
        for relation in (item for item in clause if item.kind == "relation"):
            if "=" in relation.marks[1:]:
                raise relation.error(
                    r"this condition runs on into an equation; write cases with \begin{cases}"
                )
        return self._clause(clause)

    def _clause(self, items: Clause) -> Node:
        place = next((at for at, item in enumerate(items) if item.kind == "relation"), None)
        if place is None:
            if len(items) == 1 and is_bracket(items[0], "([{"):
                return self.condition(items[0].parts[0])
            raise items[0].error(_NO_RELATION)
        relation, values = items[place], items[place + 1 :]
        subjects = [*items[:place], relation.parts[0]]
        takes_a_list = relation.marks == ("=",) and all(
            each.kind == "letter" or Factor(each).letter == "K" for each in subjects
        )
        if values and not takes_a_list:
            raise values[0].error(_NO_RELATION)
        if values:
            return _flat([self._among(subject, [relation.parts[1], *values]) for subject in subjects])
        return _flat([self._relation(relation, subject) for subject in subjects])

    def _relation(self, relation: Node, subject: Node) -> Node:
        if relation.marks == ("in",):
            return self._member(subject, relation.parts[1])
        signs = []
        for mark, side in zip(relation.marks, relation.parts[1:], strict=True):
            if (sign := _COMPARISONS.get(mark.removeprefix("overset").lstrip("\\"))) is None:
                advice = ": an approximation cannot be proved, but eval values each side" * ("approx" in mark)
                raise side.error(f"the \\{mark} before this is not understood{advice}")
            signs.append(sign)
        sides = map(self.expression, (subject, *relation.parts[1:]))
        return typed.node(relation, "relation", *sides, marks=signs)

    def _member(self, subject: Node, collection: Node) -> Node:
        value = self.expression(subject)
        if is_bracket(collection, "{"):
            return self._among(subject, listed(collection.parts[0]))
        if is_bracket(collection, "([") and len(ends := listed(collection.parts[0])) == 2:
            signs = ["<" if mark in "()" else "<=" for mark in collection.marks]
            lower, upper = map(self.expression, ends)
            return typed.node(subject, "relation", lower, value, upper, marks=signs)
        numbers = Factor(collection)
        if numbers.take_accent("mathbb") and numbers.is_bare and numbers.letter in ("N", "Z"):
            natural = [typed.joined(value, ">=", typed.number(subject, 0))] * (numbers.letter == "N")
            return typed.all_of([typed.call(subject, "integer", value), *natural])
        raise collection.error(r"expected an interval, a list in \{...\}, \mathbb{N} or \mathbb{Z} here")

    def _among(self, subject: Node, values: Sequence[Node]) -> Node:
        value = self.expression(subject)
        dots = next((at for at, item in enumerate(values) if is_mark(item, "dots")), None)
        if dots is None:
            cases = [typed.joined(value, "=", self.expression(item)) for item in values]
            return cases[0] if len(cases) == 1 else typed.node(subject, "either", *cases)
        before, after = (list(map(self.expression, run)) for run in (values[:dots], values[dots + 1 :]))
        if not (before and counts_up(before) and counts_up(after)):
            raise values[dots].error("a list with dots goes up by ones, as 0, 1, ..., n does")
        ends = [before[0], value, *after[-1:]]
        return typed.node(subject, "relation", *ends, marks=["<="] * (len(ends) - 1))


def _clauses(node: Node) -> Iterator[tuple[str, Clause]]:
    """Each clause with the word or comma before it."""
    parts = [
        part.parts[0] if is_bracket(part) and part.parts[0].kind == "relation" else part
        for part in node.parts
    ]
    joint, items = "", list[Node]()
    for mark, part, following in zip(("", *node.marks), parts, (*parts[1:], None), strict=True):
        ends_a_list = any(is_mark(item, "dots") for item in items[-1:])
        leads = part.kind == "letter" and following and following.kind == "relation" and not ends_a_list
        is_complete = any(item.kind == "relation" for item in items) and (part.kind == "relation" or leads)
        if items and (mark not in (",", ";") or is_complete):
            yield joint, items
            joint, items = mark, []
        items.append(part)
    yield joint, items


def _claims_and_conditions(node: Node) -> tuple[list[Clause], list[Clause]]:
    (_, first), *others = _clauses(node)
    claims, conditions, is_quantified = [first], list[Clause](), False
    for joint, clause in others:
        is_quantified |= joint in _QUANTIFIERS
        is_claim = not is_quantified and ((joint == "and" and not conditions) or _is_a_claim(clause))
        (claims if is_claim else conditions).append(clause)
    return claims, conditions


def _is_a_claim(clause: Clause) -> bool:
    """After a comma, a range, a list or t = 0 is a condition. Anything else is a claim."""
    if len(clause) > 1 or clause[0].kind != "relation":
        return False
    left, *others = clause[0].parts
    if not all(mark.endswith("=") for mark in clause[0].marks):
        return any(part.kind == "subscript" for part in clause[0].walk()) and not _variables(clause)
    return left.kind != "letter" or others[-1].kind != "number"


def _is_a_variable(clause: Clause) -> bool:
    """As in "for all t"."""
    return all(item.kind == "letter" for item in clause)


def _variables(clause: Clause) -> list[Node]:
    """The s of 0 < s < 1, of s > 0 or of s = 0, 1, 2."""
    place = next((at for at, item in enumerate(clause) if item.kind == "relation"), len(clause))
    sides = [
        side for relation in clause[place : place + 1] for side in relation.parts[1:-1] or relation.parts
    ]
    return [
        *(item for item in clause[:place] if item.kind == "letter"),
        *[s for s in sides if s.kind == "letter"][:1],
    ]


def _counts(clause: Clause) -> bool:
    """As k = 0, 1, ... does, which makes k whole."""
    return any(is_mark(part, "dots") for item in clause for part in item.walk())


def _flat(conditions: Sequence[Node]) -> Node:
    return typed.all_of(
        [part for each in conditions for part in (each.parts if each.kind == "both" else [each])]
    )
