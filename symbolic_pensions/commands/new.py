"""symbolic-pensions new"""

import re
import shlex
import unicodedata
from importlib.resources import files
from pathlib import Path
from typing import Annotated

import typer


def new(
    file: Annotated[Path, typer.Argument(metavar="FILE", help="The file to write, such as memo.py.")],
) -> None:
    """Write a small working derivation to start from. Nothing is overwritten."""
    if file.suffix != ".py":
        raise ValueError(f"a derivation is a Python file, so its name ends in .py, and {file} does not")
    letters = unicodedata.normalize("NFKD", file.stem).encode("ascii", "ignore").decode()
    name = re.sub(r"[^A-Za-z0-9_-]+", "_", letters).strip("_-")[:80] or "derivation"
    starter = files("symbolic_pensions.commands").joinpath("starter.py").read_text(encoding="utf-8")
    file.parent.mkdir(parents=True, exist_ok=True)
    try:
        with file.open("x", encoding="utf-8") as stream:
            stream.write(starter.replace('"starter"', f'"{name}"'))
    except FileExistsError:
        raise ValueError(f"{file} already exists, and was left as it is") from None
    typer.echo(f"Wrote {file}. Next: symbolic-pensions check {shlex.quote(str(file))}")
