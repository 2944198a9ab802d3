"""`symbolic-pensions solve`: the value of one name that balances a typed equation."""

from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING, Annotated, Any

import typer

from symbolic_pensions.commands.finding import TIMEOUT, found, report
from symbolic_pensions.commands.model import AssumeOption, LatexOption, ModelOption, model_for
from symbolic_pensions.commands.question import (
    GivenOption,
    TimeoutOption,
    check_timeout,
    read_question,
)
from symbolic_pensions.status import ExitStatus

if TYPE_CHECKING:
    from symbolic_pensions.parser import Problem


def solve(
    equation: Annotated[str, typer.Argument(help='Such as "P*sum(v^k, k, 0, n - 1) = L".')],
    unknown: Annotated[str, typer.Option("--for", metavar="NAME", help="What to solve for.")],
    given: GivenOption = None,
    model: ModelOption = None,
    assume: AssumeOption = None,
    latex: LatexOption = False,
    table: Annotated[
        list[str] | None,
        typer.Option(metavar="SOURCE", help="The table or law for l, q, p, d and mu, as for eval."),
    ] = None,
    column: Annotated[
        list[str] | None, typer.Option(metavar="NAME", help="Which table, where a file holds several.")
    ] = None,
    settings: Annotated[
        list[str] | None,
        typer.Option("--set", metavar="NAME=VALUE", help='Such as i=5% or "m(x)=1/35". Repeat it for more.'),
    ] = None,
    timeout: TimeoutOption = TIMEOUT,
) -> None:
    """Solve an equation: by a proved formula, or in numbers if every other name has a value."""
    from sympy import Eq

    from symbolic_pensions.commands.named_tables import table_functions
    from symbolic_pensions.commands.valuing import decimal_text
    from symbolic_pensions.deriver.roots import Roots
    from symbolic_pensions.deriver.solve import solve as find
    from symbolic_pensions.parser import parse_problem
    from symbolic_pensions.parser.remarks import spelling_notes
    from symbolic_pensions.render.text import text

    check_timeout(timeout)
    source = model_for([equation, *(given or ())], model, assume, latex)
    tables = table_functions(table or (), column or (), (), close=False, fractional="uniform")
    facts = [*(given or ()), *_as_facts(settings or ())]

    def work(problem: "Problem") -> Any:
        if not isinstance(problem.claim, Eq):
            raise ValueError('solve takes one equation, such as "P*a = A"')
        sought = _unknown(unknown, problem, source.names)
        return find(
            problem.claim, sought, problem.given, timeout, names=source.quantities(problem), functions=tables
        )

    answer, problem = found(
        lambda more: read_question(parse_problem, equation, [*facts, *more], source, latex), work
    )
    if not isinstance(answer, Roots):
        report(answer, problem)
    if problem.is_latex:
        typer.echo(f"note: read as {text(problem.claim)}", err=True)
    for root in answer.values:
        typer.echo(decimal_text(root, 10))
    for note in (*spelling_notes(problem.scope), *(f"{note}." for note in answer.notes)):
        typer.echo(f"note: {note}", err=True)
    raise typer.Exit(ExitStatus.HOLDS if answer else ExitStatus.UNSETTLED)


def _unknown(typed: str, problem: "Problem", names: dict[str, Any]) -> Any:
    """What --for names, in the symbols and functions that the problem has."""
    from symbolic_pensions.parser import parse
    from symbolic_pensions.parser.model import unknowns

    names |= problem.scope.defined | {str(name): name for name in unknowns([problem.claim, *problem.given])}
    return problem.scope.adopt(parse(typed, names, problem.is_latex and typed not in names))


def _as_facts(settings: Sequence[str]) -> Iterator[str]:
    """The fact that each --set states. That of a function holds for all values of its arguments."""
    from symbolic_pensions.parser.grammar import syntax_tree

    seen = set()
    for setting in settings:
        target, value = syntax_tree(setting, start="setting").parts
        if len(value.parts) > 1:
            raise value.error("solve takes one value for each name")
        if (name := setting.partition("=")[0].strip()) in seen:
            raise target.error(f"{name} is set twice")
        seen.add(name)
        variables = [argument.name for argument in target.parts if argument.kind == "name"]
        yield "forall(" * len(variables) + setting + "".join(f", {variable})" for variable in variables)
