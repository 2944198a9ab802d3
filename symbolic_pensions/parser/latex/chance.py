"""E, Var, Cov and Pr, which are taken of functions of the future lifetimes T and K."""

from collections.abc import Callable

from symbolic_pensions.actuarial import standard
from symbolic_pensions.parser.grammar import Construction, Node
from symbolic_pensions.parser.latex import typed
from symbolic_pensions.parser.latex.factors import listed

LIFETIMES = {"T": standard.future_lifetime, "K": standard.curtate_lifetime}
_MOMENTS: dict[str, Callable[..., object]] = {
    "E": standard.expectation,
    "Var": standard.variance,
    "Cov": standard.covariance,
}
_OTHER_RANDOM_VARIABLES = ("L", "W", "Y", "Z")


def chance(
    operator: str, inside: Node, expression: Callable[[Node], Node], condition: Callable[[Node], Node]
) -> Node:
    """`inside` is what the brackets hold, which may end in a condition after a bar."""
    given = None
    if inside.kind == "divided" and inside.marks == ("|",) and len(inside.parts) == 2:
        inside, given = inside.parts[0], condition(inside.parts[1])
        _check_is_random(given)
    if operator == "Pr":
        event = condition(inside)
        _check_is_random(event)
        return _per(
            typed.standard(inside, standard.probability, typed.all_of([event, given]) if given else event),
            given,
        )
    variables = [expression(part) for part in listed(inside)]
    if len(variables) != 1 + (operator == "Cov"):
        raise inside.error(
            f"{operator} takes {'two random variables' if operator == 'Cov' else 'one random variable'}"
        )
    for variable in variables:
        _check_is_random(variable)
    if given is None:
        return typed.standard(inside, _MOMENTS[operator], *variables)
    if operator != "E":
        raise given.error(f"a conditional {operator} is not understood; write it with E")
    where_given = typed.call(inside, "if", given, variables[0], typed.number(inside, 0))
    return _per(typed.standard(inside, standard.expectation, where_given), given)


def stray_lifetime(tree: Node) -> Node | None:
    """A lifetime that is outside every E, Var, Cov and Pr."""
    if isinstance(tree, Construction) and tree.function in (*_MOMENTS.values(), standard.probability):
        return None
    # Outside them T_x is the table's total of years lived, which is never an exponent or a term.
    times = tree.parts[1:] if tree.kind == "power" else tree.parts if isinstance(tree, Construction) else ()
    for part in (part for time in times for part in time.walk()):
        if isinstance(part, Construction) and part.function is standard.years_lived:
            return part
    return tree if _is_a_lifetime(tree) else next(filter(None, map(stray_lifetime, tree.parts)), None)


def _per(value: Node, given: Node | None) -> Node:
    return typed.joined(value, "/", typed.standard(given, standard.probability, given)) if given else value


def _is_a_lifetime(node: Node) -> bool:
    return isinstance(node, Construction) and node.function in LIFETIMES.values()


def _check_is_random(variable: Node) -> None:
    """An unknown Z would be taken for a constant, and then E[Z^2] = E[Z]^2 would be proved."""
    nodes = variable.walk()
    named = (node for node in nodes if node.kind in ("name", "call"))
    unknown = next((node for node in named if node.name.partition("_")[0] in _OTHER_RANDOM_VARIABLES), None)
    if unknown or not any(map(_is_a_lifetime, nodes)):
        raise (unknown or variable).error(
            "the only random variables are future lifetimes: write this with T_x or K_x, as in E[v^{T_x}]"
        )
