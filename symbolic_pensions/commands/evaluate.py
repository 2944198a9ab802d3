"""`symbolic-pensions eval`: value typed expressions on life tables and laws."""

import warnings
from typing import Annotated

import typer

from symbolic_pensions.commands import table_options
from symbolic_pensions.commands.model import AssumeOption, LatexOption, ModelOption, model_for


def evaluate(
    expressions: Annotated[
        list[str], typer.Argument(metavar="EXPRESSION", help='Such as "l(x + 10)/l(x)". Each is a column.')
    ],
    model: ModelOption = None,
    assume: AssumeOption = None,
    latex: LatexOption = False,
    table: Annotated[
        list[str] | None,
        typer.Option(
            metavar="SOURCE",
            help="The table or law for l, q, p, d and mu: soa:818, sult, a file, or makeham:A,B,c. "
            "With lT=SOURCE it is for lT, qT and so on, and the options for a table then take lT= too. "
            "Repeat it for more.",
        ),
    ] = None,
    settings: Annotated[
        list[str] | None,
        typer.Option(
            "--set",
            metavar="NAME=VALUE",
            help='Such as i=5%, x=60..65, x=55,60,65, "delta=log(1+i)" or "m(x)=1/35". Repeat it for more.',
        ),
    ] = None,
    given: Annotated[
        list[str] | None,
        typer.Option(
            metavar="DEFINITION", help='Such as "v := 1/(1 + i)" or "E(x, n) := v^n*l(x + n)/l(x)".'
        ),
    ] = None,
    column: Annotated[
        list[str] | None,
        typer.Option(
            metavar="NAME", help="Which table, where a file holds several. lT=NAME is for lT's file."
        ),
    ] = None,
    close: Annotated[bool, typer.Option("--close", help="End each open table with a year of q = 1.")] = False,
    fractional: Annotated[
        str, typer.Option(metavar="RULE", help="Deaths within a year of age: uniform or constant-force.")
    ] = "uniform",
    selected_at: Annotated[
        list[str] | None,
        typer.Option(metavar="AGE", help="The age at selection or entry. lT=AGE is for lT's table."),
    ] = None,
    interpolate: table_options.Interpolate = False,
    second: Annotated[list[str] | None, table_options.WITH] = None,
    second_column: Annotated[list[str] | None, table_options.WITH_COLUMN] = None,
    splice: Annotated[list[str] | None, table_options.SPLICE] = None,
    blend: Annotated[list[str] | None, table_options.BLEND] = None,
    improvement: Annotated[list[str] | None, table_options.IMPROVEMENT] = None,
    improvement_column: Annotated[list[str] | None, table_options.IMPROVEMENT_COLUMN] = None,
    base_year: Annotated[list[str] | None, table_options.BASE_YEAR] = None,
    born: Annotated[list[str] | None, table_options.BORN] = None,
    year: Annotated[list[str] | None, table_options.YEAR] = None,
    digits: Annotated[int, typer.Option(min=1, max=100, metavar="N", help="Significant digits.")] = 10,
    as_csv: Annotated[bool, typer.Option("--csv", help="Print CSV.")] = False,
) -> None:
    """Value an expression, at one point or over ranges."""
    from symbolic_pensions.commands.named_tables import table_functions
    from symbolic_pensions.commands.valuing import Values, decimal_text
    from symbolic_pensions.numeric.errors import AssumptionWarning
    from symbolic_pensions.parser.remarks import spelling_notes
    from symbolic_pensions.parser.settings import parse_valuation
    from symbolic_pensions.render.spreadsheet import csv_text
    from symbolic_pensions.render.text import text

    # Unknown options arrive as arguments, so that an expression may begin with a minus.
    if unknown := [typed for typed in expressions if typed.startswith("--") and typed[2:3].isalpha()]:
        raise ValueError(f"eval has no option {unknown[0]}")
    source = model_for([*expressions, *(given or ())], model, assume, latex)
    valuation = parse_valuation(expressions, settings or (), source.names, given or (), latex)
    if valuation.is_latex:
        _note([f"read as {text(expression)}" for expression in valuation.expressions])
    _note(spelling_notes(valuation.scope))
    with warnings.catch_warnings(record=True, action="always") as doubts:
        tables = table_functions(
            table or (),
            column or (),
            selected_at or (),
            close,
            fractional,
            interpolate,
            source.has_select_lives(valuation.expressions),
            second=second,
            second_column=second_column,
            splice=splice,
            blend=blend,
            improvement=improvement,
            improvement_column=improvement_column,
            base_year=base_year,
            born=born,
            year=year,
        )
        valuation, functions = source.on_tables(valuation, tables)
        values = Values(valuation, functions, digits)
        results = [values.of(expression) for expression in valuation.expressions]
        _note(values.unused())
        _note(broken := values.broken(source.bearing_on(valuation.expressions)))
    news = [doubt for doubt in doubts if not (broken and doubt.category is AssumptionWarning)]
    _note(list(dict.fromkeys(f"{doubt.message}." for doubt in news)))

    ranged = [str(symbol) for symbol in valuation.ranges]
    rows = [
        [*(decimal_text(number) for number in point), *(decimal_text(number, digits) for number in answers)]
        for point, *answers in zip(values.points, *results, strict=True)
    ]
    heads = [*ranged, *(" ".join(typed.split()) for typed in expressions)]
    if as_csv:
        typer.echo(csv_text([heads, *rows]), nl=False)
    elif len(heads) > 1:
        typer.echo(_aligned(heads, rows))
    elif rows[0][0]:
        typer.echo(rows[0][0])
    for row in rows:
        if "" in row:
            point = ", ".join(f"{name} = {value}" for name, value in zip(ranged, row, strict=False))
            raise ValueError(f"{heads[row.index('')]} has no finite real value{point and ' at '}{point}")


def _note(lines: list[str]) -> None:
    for line in lines:
        typer.echo(f"note: {line}", err=True)


def _aligned(heads: list[str], rows: list[list[str]]) -> str:
    """Columns under their heads, lined up at the decimal point."""
    columns = []
    for head, *cells in zip(heads, *rows, strict=True):
        after = [len(cell) - len(cell.partition(".")[0]) for cell in cells]
        longest = max(after)
        padded = [
            cell + " " * (longest - own) if cell else "undefined"
            for cell, own in zip(cells, after, strict=True)
        ]
        width = max(map(len, [head, *padded]))
        columns.append([cell.rjust(width) for cell in [head, *padded]])
    return "\n".join("  ".join(row).rstrip() for row in zip(*columns, strict=True))
