"""The command line. Each command is a function in commands/."""

import gc
import os
import sys
from collections.abc import Callable
from functools import wraps
from typing import Annotated, Any

import typer

from symbolic_pensions.commands.browse import list_, show
from symbolic_pensions.commands.build import build
from symbolic_pensions.commands.check import check
from symbolic_pensions.commands.derive import derive
from symbolic_pensions.commands.evaluate import evaluate
from symbolic_pensions.commands.new import new
from symbolic_pensions.commands.prove import prove
from symbolic_pensions.commands.solve import solve
from symbolic_pensions.commands.table import table
from symbolic_pensions.status import ExitStatus

OBJECTS_BETWEEN_COLLECTIONS = 50_000

app = typer.Typer(
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
    epilog="Exit status: 0 all holds, 1 refuted, 2 bad input, 3 conditional or undecided.",
)


def _print_version(asked: bool) -> None:
    if asked:
        from importlib.metadata import version

        typer.echo(f"symbolic-pensions {version('symbolic-pensions')}")
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[
        bool, typer.Option("--version", callback=_print_version, is_eager=True, help="Print the version.")
    ] = False,
) -> None:
    """Prove, evaluate and typeset the formulas of pension mathematics."""


def _register(name: str, command: Callable[..., None], **settings: Any) -> None:
    """Add a command whose bad input ends in a message and not in a traceback."""

    @wraps(command)
    def guarded(**arguments: Any) -> None:
        try:
            command(**arguments)
        except (ValueError, TypeError, OSError) as error:
            # typer ends quietly when a reader such as `head` has gone.
            if isinstance(error, BrokenPipeError) or os.environ.get("SYMBOLIC_PENSIONS_TRACEBACK"):
                raise
            named = isinstance(error, OSError) and error.filename and f"{error.filename}: {error.strerror}"
            typer.echo(f"error: {named or error}", err=True)
            raise typer.Exit(ExitStatus.BAD_INPUT) from None

    app.command(name, context_settings=settings)(guarded)


_register("prove", prove, ignore_unknown_options=True)  # a claim may begin with a minus sign
_register("derive", derive, ignore_unknown_options=True)
_register("solve", solve, ignore_unknown_options=True)
_register("eval", evaluate, ignore_unknown_options=True)
_register("table", table)
_register("check", check)
_register("build", build)
_register("list", list_)
_register("show", show)
_register("new", new)


def main() -> None:
    # Greek letters must not end a run whose output is redirected in a narrow encoding.
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):
            stream.reconfigure(errors="backslashreplace")
    # Start-up makes many objects that last, and little garbage. Looking through them again and again, and
    # once more on the way out, would take a sixth of a short command's time.
    gc.set_threshold(OBJECTS_BETWEEN_COLLECTIONS)
    try:
        app()
    finally:
        gc.freeze()
