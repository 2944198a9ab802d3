"""The --model, --assume and --latex options."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Annotated

import typer

if TYPE_CHECKING:
    from symbolic_pensions.commands.models import CommandModel

STANDARD = "standard"

ModelOption = Annotated[
    str | None,
    typer.Option(
        metavar="NAME|FILE",
        help="Use the vocabulary and assumptions of a source or derivation file. "
        "The model standard is International Actuarial Notation.",
    ),
]
AssumeOption = Annotated[
    list[str] | None,
    typer.Option(
        metavar="NAME",
        help="In the standard model: udd, constant-force, balducci, exponential, de-moivre, gompertz, "
        "makeham, udd-single, udd-multiple, decrements=N or independent. Repeat it for more.",
    ),
]
LatexOption = Annotated[
    bool,
    typer.Option(
        "--latex",
        help="Read LaTeX, in standard notation. Text with a backslash, a brace or $ needs no flag.",
    ),
]


def model_for(
    texts: Sequence[str], source: str | None, assume: Sequence[str] | None, latex: bool
) -> "CommandModel":
    """LaTeX with no model is in the standard one."""
    from symbolic_pensions.parser.texts import has_latex

    return load_model(STANDARD if source is None and (latex or has_latex(*texts)) else source, assume or ())


def load_model(source: str | None, assume: Sequence[str] = ()) -> "CommandModel":
    """An assumption with no model is for the standard one."""
    from symbolic_pensions.commands.models import CommandModel

    if source == STANDARD or (source is None and assume):
        from symbolic_pensions.commands.standard_model import StandardModel

        return StandardModel(assume=tuple(assume))
    if source is None:
        return CommandModel()
    if assume:
        raise ValueError(f"--assume is for the standard model; with {source}, state the fact with --given")
    from symbolic_pensions.document.library import load

    paper, *others = load(source)
    if others:
        raise ValueError(f"{source} holds {len(others) + 1} derivations, and --model needs just one")
    return CommandModel(paper.vocabulary, paper.assumptions)
