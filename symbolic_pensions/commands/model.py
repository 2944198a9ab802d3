"""The --model option of `prove` and `eval`."""

from typing import TYPE_CHECKING, Annotated

import typer

if TYPE_CHECKING:
    from symbolic_pensions.parser.model import Model

ModelOption = Annotated[
    str | None,
    typer.Option(
        metavar="NAME|FILE", help="Use the vocabulary and assumptions of a source or derivation file."
    ),
]


def load_model(source: str | None) -> "Model":
    from symbolic_pensions.parser.model import Model

    if source is None:
        return Model()
    from symbolic_pensions.document.library import load

    paper, *others = load(source)
    if others:
        raise ValueError(f"{source} holds {len(others) + 1} derivations, and --model needs just one")
    return Model(paper.vocabulary, paper.assumptions)
