"""The `table` command."""

from decimal import Decimal
from typing import Annotated

import typer


def table(
    source: Annotated[str, typer.Argument(help="soa:NUMBER, or an XTbML, CSV, text or Excel file.")],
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
        int | None, typer.Option(metavar="AGE", help="In a select table, follow lives selected at this age.")
    ] = None,
) -> None:
    """Print a life table as CSV: age,q."""
    from symbolic_pensions.tables.readers import read_table

    if column:  # In an ASCII locale, the bytes of a word such as männlich arrive undecoded.
        column = column.encode(errors="surrogateescape").decode(errors="replace")
    rates = read_table(source, column, close=close, selected_at=selected_at).rates
    print("age,q", *(f"{age},{Decimal(repr(q)).normalize():f}" for age, q in rates.items()), sep="\n")
