"""`symbolic-pensions prove`: settle a typed claim."""

import math
from typing import Annotated

import typer

from symbolic_pensions.commands.model import ModelOption, load_model
from symbolic_pensions.status import exit_status


def prove(
    claim: Annotated[str, typer.Argument(help='A relation, such as "integral(2*t, t, 0, n) = n^2".')],
    given: Annotated[
        list[str] | None,
        typer.Option(
            metavar="FACT",
            help='A fact, such as "a < r" or "forall(f(x) > 0, x, a, r)", '
            'or a declaration, such as "integer(n)", "positive(f)" or "life_table(l)". Repeat it for more.',
        ),
    ] = None,
    model: ModelOption = None,
    timeout: Annotated[float, typer.Option(metavar="SECONDS", help="When to give up as undecided.")] = 10,
) -> None:
    """Prove or refute a claim."""
    from symbolic_pensions.parser import parse_problem
    from symbolic_pensions.parser.remarks import kinds_of_names, spelling_notes
    from symbolic_pensions.prover.prove import prove as settle
    from symbolic_pensions.render.text import result_text

    if not 0 < timeout < math.inf:
        raise ValueError(f"--timeout must be a positive number of seconds, not {timeout:g}")
    source = load_model(model)
    problem = parse_problem(claim, given or (), source.names)
    assumed = map(problem.scope.adopt, source.bearing_on([problem.claim, *problem.given]))
    result = settle(problem.claim, list(dict.fromkeys([*problem.given, *assumed])), timeout=timeout)

    lines = [result_text(result, described=problem.scope.used)]
    lines += [
        f"  {kind}: {', '.join(names)}" for kind, names in kinds_of_names(problem.scope, result.kinds).items()
    ]
    lines += [f"  note: {note}" for note in spelling_notes(problem.scope)]
    if result.theorem is not None and result.steps:
        lines += ["  proof:", *(f"    {step}" for step in result.steps)]
    typer.echo("\n".join(lines))
    raise typer.Exit(exit_status([result.verdict]))
