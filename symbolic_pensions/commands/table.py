"""The `table` command."""

import warnings
from decimal import Decimal
from typing import Annotated

import typer

from symbolic_pensions.commands import table_options


def table(
    source: Annotated[
        str | None,
        typer.Argument(
            help="soa:NUMBER, soa:WORDS, or an XTbML, CSV, text or Excel file.", show_default=False
        ),
    ] = None,
    column: Annotated[
        str | None,
        typer.Option(
            metavar="NAME", help="Which table, where there are several: its name or some words of it."
        ),
    ] = None,
    close: Annotated[
        bool, typer.Option("--close", help="Add a year with q = 1 if the table stops short.")
    ] = False,
    selected_at: Annotated[
        int | None,
        typer.Option(metavar="AGE", help="Follow lives from this age, on select rates or rates by service."),
    ] = None,
    interpolate: table_options.Interpolate = False,
    second: Annotated[str | None, table_options.WITH] = None,
    second_column: Annotated[str | None, table_options.WITH_COLUMN] = None,
    splice: Annotated[str | None, table_options.SPLICE] = None,
    blend: Annotated[str | None, table_options.BLEND] = None,
    improvement: Annotated[str | None, table_options.IMPROVEMENT] = None,
    improvement_column: Annotated[str | None, table_options.IMPROVEMENT_COLUMN] = None,
    base_year: Annotated[str | None, table_options.BASE_YEAR] = None,
    born: Annotated[str | None, table_options.BORN] = None,
    year: Annotated[str | None, table_options.YEAR] = None,
    search: Annotated[
        str | None, typer.Option(metavar="WORDS", help="List the SOA's tables whose names have these words.")
    ] = None,
) -> None:
    """Print a life table as CSV: age,q. Or find one by name."""
    from symbolic_pensions.commands.basis import Basis

    if search is not None:
        # An unquoted second word arrives as the source.
        return _search(f"{search} {source or ''}".strip())
    if source is None:
        raise ValueError("give a table, such as soa:818 or a file, or find one with --search WORDS")
    with warnings.catch_warnings(record=True, action="always") as doubts:
        basis = Basis(
            source,
            close,
            interpolate=interpolate,
            column=column,
            selected_at=selected_at,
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
        rates = basis.table().rates
    for doubt in doubts:
        typer.echo(f"note: {doubt.message}.", err=True)
    print("age,q", *(f"{age},{Decimal(repr(q)).normalize():f}" for age, q in rates.items()), sep="\n")


def _search(words: str) -> None:
    from symbolic_pensions.tables.readers.catalogue import search_tables

    if not (found := search_tables(words)):
        raise ValueError(
            f"no SOA table has the words {words!r}: try fewer, or download one from mort.soa.org"
        )
    for listing in found:
        print(f"soa:{listing.number:<5}  {listing.name}  [{listing.content}]")
