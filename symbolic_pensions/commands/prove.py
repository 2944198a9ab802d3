"""`symbolic-pensions prove`: settle a typed claim."""

from typing import Annotated

import typer

from symbolic_pensions.commands.model import AssumeOption, ModelOption, load_model
from symbolic_pensions.commands.question import (
    GivenOption,
    TimeoutOption,
    check_timeout,
    read_question,
    reply,
)
from symbolic_pensions.status import exit_status


def prove(
    claim: Annotated[str, typer.Argument(help='A relation, such as "integral(2*t, t, 0, n) = n^2".')],
    given: GivenOption = None,
    model: ModelOption = None,
    assume: AssumeOption = None,
    timeout: TimeoutOption = 10,
    trace: Annotated[bool, typer.Option("--trace", help="Show what the search tried.")] = False,
) -> None:
    """Prove or refute a claim."""
    from symbolic_pensions.parser import parse_problem

    check_timeout(timeout)
    source = load_model(model, assume or ())
    problem = read_question(parse_problem, claim, given, source)
    result = source.prove(problem.claim, problem.given, timeout=timeout, trace=trace)
    typer.echo(reply(result, problem))
    raise typer.Exit(exit_status([result.verdict]))
