"""The options with which `table` and `eval` make a basis from a table. `Basis` acts on them."""

from typing import Annotated

import typer

Interpolate = Annotated[
    bool, typer.Option("--interpolate", help="Draw straight lines between rates at sample ages or durations.")
]
WITH = typer.Option(
    "--with", metavar="SOURCE", help="The second table of a splice or blend, if it is in another source."
)
WITH_COLUMN = typer.Option(
    "--with-column", metavar="NAME", help="Which table is the second, as for --column."
)
SPLICE = typer.Option(metavar="AGE", help="Take the second table's rates from this age on.")
BLEND = typer.Option(
    metavar="WEIGHT", help="Blend in the second table's rates with this weight, such as 40%."
)
IMPROVEMENT = typer.Option(
    metavar="SOURCE",
    help="An improvement scale, such as soa:3135. It needs --base-year, and --born or --year.",
)
IMPROVEMENT_COLUMN = typer.Option(metavar="NAME", help="Which scale, where its source holds several.")
BASE_YEAR = typer.Option(metavar="YEAR", help="The year that the table's own rates are for.")
BORN = typer.Option(metavar="YEAR", help="Improve each age to the year in which this generation reaches it.")
YEAR = typer.Option("--year", metavar="YEAR", help="Improve every age to this calendar year: a static table.")
