"""What `prove`, `derive` and `solve` share: their options, the reading of their input, and their reply."""

import math
from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, Annotated, Any

import typer

from symbolic_pensions.commands.model import load_model

if TYPE_CHECKING:
    from symbolic_pensions.parser import Problem
    from symbolic_pensions.parser.model import Model
    from symbolic_pensions.prover.result import Result

GivenOption = Annotated[
    list[str] | None,
    typer.Option(
        metavar="FACT",
        help='A fact, such as "a < r" or "forall(f(x) > 0, x, a, r)"; a declaration, such as "integer(n)", '
        '"positive(f)" or "life_table(l)"; or a definition, such as "v := 1/(1 + i)". Repeat it for more.',
    ),
]
TimeoutOption = Annotated[float, typer.Option(metavar="SECONDS", help="When to give up as undecided.")]


def check_timeout(timeout: float) -> None:
    if not 0 < timeout < math.inf:
        raise ValueError(f"--timeout must be a positive number of seconds, not {timeout:g}")


def read_question(
    parse: Callable[..., "Problem"],
    subject: Any,
    given: Sequence[str] | None,
    model: "Model | str | None",
    latex: bool = False,
) -> "Problem":
    """What `parse` makes of the typed subject and facts, with the model's assumptions that bear on them."""
    source = load_model(model) if isinstance(model, str | None) else model
    return source.applied(parse(subject, given or (), source.names, latex))


def reply(result: "Result", problem: "Problem") -> str:
    """The verdict, how the names were read, and the proof."""
    from symbolic_pensions.parser.lookalikes import lookalike_notes
    from symbolic_pensions.parser.remarks import kinds_of_names, spelling_notes
    from symbolic_pensions.render.scope import at_own_arguments
    from symbolic_pensions.render.text import text

    scope = problem.scope
    lines = [replace(result, claim=problem.stated(result.claim)).text(described=scope.used)]
    if defined := [at_own_arguments(named) for named in scope.defined.values()]:
        lines += ["  where: " + "; ".join(f"{text(named)} := {text(named.body)}" for named in defined)]
    lines += [f"  {kind}: {', '.join(names)}" for kind, names in kinds_of_names(scope, result.kinds).items()]
    lines += [f"  note: {note}" for note in spelling_notes(scope)]
    if not result:
        lines += [f"  note: {note}" for note in lookalike_notes(problem)]
    if result.theorem is not None and result.steps:
        lines += ["  proof:", *(f"    {step}" for step in result.steps)]
    if result.trace:
        lines += ["  tried:", *(f"    {step}" for step in result.trace)]
    return "\n".join(lines)
