"""What `derive` and `solve` share beyond `question`."""

from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, NoReturn, TypeVar

import typer

from symbolic_pensions.commands.question import reply
from symbolic_pensions.status import exit_status

if TYPE_CHECKING:
    from symbolic_pensions.deriver.answer import Answer
    from symbolic_pensions.parser import Problem

T = TypeVar("T")
TIMEOUT = 30


def found(read: Callable[[Sequence[str]], "Problem"], find: Callable[["Problem"], T]) -> tuple[T, "Problem"]:
    """Read the question and answer it. If the formula needs whole numbers, declare them and read again."""
    from symbolic_pensions.deriver.pieces import NotWhole

    problem = read([])
    try:
        return find(problem), problem
    except NotWhole as error:
        problem = read([f"integer({error.names})"])
        return find(problem), problem


def report(answer: "Answer", problem: "Problem") -> NoReturn:
    """As `prove` replies, but the formula is in LaTeX if the question was."""
    from symbolic_pensions.render.printer import latex

    first, *rest = reply(answer, problem).splitlines()
    typer.echo("\n".join([f"{answer.verdict}: {latex(answer.claim)}" if problem.is_latex else first, *rest]))
    raise typer.Exit(exit_status([answer.verdict]))
