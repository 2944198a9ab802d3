"""Running the command line on derivation files of a test's own."""

from pathlib import Path
from textwrap import dedent

from typer.testing import CliRunner

from symbolic_pensions.cli import app

HEAD = """\
from sympy import Eq, exp
from symbolic_pensions import Derivation, chain, library, part, quantity, symbol
x = symbol("x", meaning="a number")
paper = Derivation("memo", "A memo", assumptions={"It is positive.": x > 0})
square = paper.theorem("1", "Square", Eq((x + 1)**2, x**2 + 2*x + 1))
"""


def write(body="", name="memo.py"):
    """A derivation in the working directory. `body` starts on line 6."""
    Path(name).write_text(HEAD + dedent(body).lstrip("\n"), encoding="utf-8")
    return name


def run(*arguments):
    return CliRunner().invoke(app, arguments, catch_exceptions=False)
