"""`symbolic-pensions derive`: find a formula for a typed expression."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Annotated

import typer

from symbolic_pensions.commands.finding import TIMEOUT, found, names_in
from symbolic_pensions.commands.model import ModelOption
from symbolic_pensions.commands.question import (
    GivenOption,
    TimeoutOption,
    check_timeout,
    read_question,
    reply,
)
from symbolic_pensions.status import exit_status

if TYPE_CHECKING:
    from symbolic_pensions.deriver.answer import Answer
    from symbolic_pensions.parser import Problem


def derive(
    expression: Annotated[str, typer.Argument(help='Such as "sum(v^k, k, 0, n - 1)".')],
    given: GivenOption = None,
    model: ModelOption = None,
    in_terms_of: Annotated[
        list[str] | None,
        typer.Option(metavar="EXPRESSION", help="Write the formula with this. Repeat it for more."),
    ] = None,
    timeout: TimeoutOption = TIMEOUT,
) -> None:
    """Find a closed form, or carry out a derivative, and prove the result."""
    from symbolic_pensions.deriver.derive import derive as find
    from symbolic_pensions.parser import parse_expressions

    check_timeout(timeout)

    def read(more: Sequence[str]) -> "Problem":
        return read_question(
            parse_expressions, [expression, *(in_terms_of or ())], [*(given or ()), *more], model
        )

    def work(problem: "Problem") -> "Answer":
        subject, *terms = problem.claim
        return find(subject, problem.given, timeout, in_terms_of=terms, names=names_in(problem))

    answer, problem = found(read, work)
    typer.echo(reply(answer, problem))
    raise typer.Exit(exit_status([answer.verdict]))
