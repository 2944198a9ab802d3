"""The options that `check` and `build` share."""

from typing import Annotated

import typer


def _positive(seconds: float) -> float:
    if not 0 < seconds < float("inf"):
        raise typer.BadParameter("it must be a positive number of seconds")
    return seconds


Sources = Annotated[
    list[str] | None,
    typer.Argument(
        metavar="NAME|FILE",
        help="Names in the library, or Python files, which are run. By default, the whole library.",
        show_default=False,
    ),
]
Timeout = Annotated[
    float, typer.Option(metavar="SECONDS", callback=_positive, help="The limit for each line of a proof.")
]
Jobs = Annotated[
    int | None, typer.Option(min=1, metavar="N", help="Processes to use.", show_default="one for each core")
]
SpotCheck = Annotated[bool, typer.Option(help="Evaluate each proved theorem numerically as well.")]
