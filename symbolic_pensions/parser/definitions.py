"""Definitions such as mu(x) := -l'(x)/l(x).

Each becomes a named quantity and not a hypothesis. So it assumes nothing, and its conditions, such as
l(x) != 0, arise only where it is used.
"""

from collections.abc import Iterator, Sequence
from graphlib import CycleError, TopologicalSorter

from sympy import Basic, Eq, Symbol
from sympy.core.function import AppliedUndef

from symbolic_pensions.actuarial.quantity import quantity
from symbolic_pensions.kernel.syntax import unfold
from symbolic_pensions.parser.grammar import Node
from symbolic_pensions.parser.reader import Reader
from symbolic_pensions.parser.statements import PROPERTIES


def define(reader: Reader, definitions: Sequence[Node]) -> None:
    """Add the definitions to the reader's scope, each after those that it uses."""
    by_name: dict[str, Node] = {}
    for definition in definitions:
        target = definition.parts[0]
        _check_target(reader, target)
        if by_name.setdefault(target.name, definition) is not definition:
            raise target.error(f"{target.name} is defined twice")
    for name in _in_order_of_use(by_name):
        target, body = by_name[name].parts
        arguments = tuple(map(reader.variable, target.parts))
        if len(set(arguments)) < len(arguments):
            raise target.error(f"the arguments of {name} must differ")
        reader.scope.define(target, quantity(name, arguments, reader.expression(body)))


def _check_target(reader: Reader, target: Node) -> None:
    name = target.name
    if name in (*reader.built_ins, *PROPERTIES, "oo"):
        raise target.error(f"{name} is built in; give your definition another name")
    if name in reader.scope.vocabulary:
        raise target.error(
            f"the model has {name} already; choose another name, or state a fact about it with = or forall"
        )
    if len(target.marks) > 1 or any(part.kind != "name" for part in target.parts):
        raise target.error(f"a definition starts {name}(x) :=, with bare variables; write a fact with =")


def _in_order_of_use(by_name: dict[str, Node]) -> list[str]:
    def uses(definition: Node) -> list[str]:
        target, body = definition.parts
        mentioned = (node.name for node in (*target.parts, *body.walk()) if node.kind in ("name", "call"))
        return [name for name in mentioned if name in by_name]

    try:
        return list(TopologicalSorter({name: uses(node) for name, node in by_name.items()}).static_order())
    except CycleError as error:
        circle = error.args[1][::-1]
        raise by_name[circle[0]].error(
            f"{circle[0]} is defined in terms of itself: {' needs '.join(circle)}. "
            "State a recurrence as a fact, with = and forall"
        ) from None


def one_point_notes(subject: Basic, facts: Sequence[Basic]) -> Iterator[str]:
    """A note on each fact such as f(x) = 2*x that looks like a definition, if f is used elsewhere too."""
    for fact in facts:
        if not isinstance(fact, Eq) or not isinstance(applied := fact.lhs, AppliedUndef):
            continue
        if not all(isinstance(arg, Symbol) and fact.rhs.has(arg) for arg in applied.args):
            continue
        whole = unfold(subject)
        is_bound = any(whole.has(arg) and arg not in whole.free_symbols for arg in applied.args)
        if any(use != applied or is_bound for use in whole.atoms(applied.func)):
            points = ", ".join(map(str, applied.args))
            yield (
                f"the fact {applied} = ... is about the one point {points}. To define {applied.func} "
                f"everywhere, write {applied} := ..., or state the fact with forall(..., {applied.args[0]})."
            )
