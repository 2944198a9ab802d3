"""`symbolic-pensions derive`: find a formula for a typed expression."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Annotated

import typer

from symbolic_pensions.commands.finding import TIMEOUT, found, report
from symbolic_pensions.commands.model import AssumeOption, LatexOption, ModelOption, model_for
from symbolic_pensions.commands.question import (
    GivenOption,
    TimeoutOption,
    check_timeout,
    read_question,
)

if TYPE_CHECKING:
    from symbolic_pensions.deriver.answer import Answer
    from symbolic_pensions.parser import Problem


def derive(
    expression: Annotated[str, typer.Argument(help='Such as "sum(v^k, k, 0, n - 1)".')],
    given: GivenOption = None,
    model: ModelOption = None,
    assume: AssumeOption = None,
    latex: LatexOption = False,
    in_terms_of: Annotated[
        list[str] | None,
        typer.Option(metavar="EXPRESSION", help="Write the formula with this. Repeat it for more."),
    ] = None,
    timeout: TimeoutOption = TIMEOUT,
) -> None:
    """Find a closed form, or carry out a derivative, and prove the result."""
    from symbolic_pensions.deriver.derive import derive as find
    from symbolic_pensions.parser import parse_expressions
    from symbolic_pensions.parser.texts import has_latex

    check_timeout(timeout)
    subjects = [expression, *(in_terms_of or ())]
    latex = latex or has_latex(*subjects)  # so A_x is LaTeX too, beside a term that has a backslash
    source = model_for([*subjects, *(given or ())], model, assume, latex)

    def read(more: Sequence[str]) -> "Problem":
        return read_question(parse_expressions, subjects, [*(given or ()), *more], source, latex)

    def work(problem: "Problem") -> "Answer":
        subject, *terms = problem.claim
        return find(subject, problem.given, timeout, in_terms_of=terms, names=source.quantities(problem))

    report(*found(read, work))
