"""What `derive` and `solve` share beyond `question`."""

from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, Any, TypeVar

if TYPE_CHECKING:
    from symbolic_pensions.parser import Problem

T = TypeVar("T")
TIMEOUT = 30


def found(read: Callable[[Sequence[str]], "Problem"], find: Callable[["Problem"], T]) -> tuple[T, "Problem"]:
    """Read the question and answer it. If a recurrence needs whole numbers, declare them and read again."""
    from symbolic_pensions.deriver.task import NotWhole

    problem = read([])
    try:
        return find(problem), problem
    except NotWhole as error:
        problem = read([f"integer({error.names})"])
        return find(problem), problem


def names_in(problem: "Problem") -> list[Any]:
    """The quantities of the model and of the definitions, which a formula may use."""
    from symbolic_pensions.actuarial.quantity import Quantity
    from symbolic_pensions.render.scope import at_own_arguments

    known = [*problem.scope.defined.values(), *problem.scope.vocabulary.values()]
    named = (at_own_arguments(entry) for entry in known if isinstance(entry, type | Quantity))
    return [problem.scope.adopt(name) for name in named if isinstance(name, Quantity)]
