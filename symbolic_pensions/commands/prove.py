"""`symbolic-pensions prove`: settle a typed claim."""

from typing import Annotated

import typer

from symbolic_pensions.commands.model import AssumeOption, LatexOption, ModelOption, model_for
from symbolic_pensions.commands.question import (
    GivenOption,
    TimeoutOption,
    check_timeout,
    read_question,
    reply,
)
from symbolic_pensions.status import exit_status

_WITHIN_A_YEAR = ("udd", "constant-force", "balducci", "udd-single", "udd-multiple")
_FRACTIONS = ("s", "t", "r", "u", "h")


def prove(
    claim: Annotated[
        str,
        typer.Argument(
            help=r"A relation, such as 'A_x = 1 - d\ddot{a}_x' or 'integral(2*t, t, 0, n) = n^2'."
        ),
    ],
    given: GivenOption = None,
    model: ModelOption = None,
    assume: AssumeOption = None,
    latex: LatexOption = False,
    timeout: TimeoutOption = 10,
    trace: Annotated[bool, typer.Option("--trace", help="Show what the search tried.")] = False,
) -> None:
    """Prove or refute a claim."""
    from symbolic_pensions.parser import parse_problem

    check_timeout(timeout)
    source = model_for([claim, *(given or ())], model, assume, latex)
    problem = read_question(parse_problem, claim, given, source, latex)
    result = source.prove(problem.claim, problem.given, timeout=timeout, trace=trace)
    typer.echo(reply(result, problem))
    if result.counterexample and set(assume or ()) & set(_WITHIN_A_YEAR):
        for name, value in result.counterexample.values.items():
            if str(name) in _FRACTIONS and not 0 <= value < 1:
                typer.echo(f'  note: if {name} is a part of one year, add --given "0 <= {name} < 1".')
    raise typer.Exit(exit_status([result.verdict]))
