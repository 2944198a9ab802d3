"""symbolic-pensions list, and symbolic-pensions show"""

import re
from collections.abc import Iterator
from typing import TYPE_CHECKING, Annotated

import typer

from symbolic_pensions.commands.options import Sources
from symbolic_pensions.commands.report import aligned

if TYPE_CHECKING:
    from symbolic_pensions.document.derivation import Derivation


_BAR = re.compile(r"(?<!\\)\|")  # it would end a cell of a Markdown table


def list_(
    sources: Sources = None,
    markdown: Annotated[
        bool, typer.Option("--markdown", help="Print every entry as a Markdown page.")
    ] = False,
) -> None:
    """List the library's derivations, or the entries of those named. Nothing is proved."""
    from symbolic_pensions.document.library import load_all

    papers = load_all(sources or [])
    if markdown:
        typer.echo("\n".join(_markdown(papers)))
    elif sources:
        rows = [(p.name, e.label, e.kind, e.title.printed(p.name)) for p in papers for e in p.entries]
        typer.echo(aligned([("source", "label", "kind", "title"), *rows]))
    else:
        counts = [(p.name, len(p.entries), p.title.printed(p.name)) for p in papers]
        typer.echo(aligned([("source", "entries", "title"), *counts]))


def show(
    source: Annotated[
        str, typer.Argument(metavar="NAME|FILE", help="A name in the library, or a Python file.")
    ],
    label: Annotated[str, typer.Argument(metavar="LABEL", help="A label, or the name of a symbol.")],
) -> None:
    """Print an entry with its proof, or look up a symbol."""
    from symbolic_pensions.document.check import check_entry
    from symbolic_pensions.document.derivation import suggest
    from symbolic_pensions.document.glossary import Term
    from symbolic_pensions.document.layout import entry_page
    from symbolic_pensions.document.library import load
    from symbolic_pensions.render.text import entry_text

    names: list[str] = []
    for paper in load(source):
        entries = {paper.number(e): e for e in paper.entries} | {e.label: e for e in paper.entries}
        terms, vocabulary = paper.terms, paper.vocabulary
        if entry := entries.get(label.strip("()")):
            outcome = check_entry(entry, spot_checks=False)
            page = entry_text(entry_page(entry, outcome, alone=True), paper.number(entry))
            typer.echo("\n\n".join([page.rstrip(), *map(str, outcome.faults)]))
            raise typer.Exit(outcome.status)
        if label in terms or label in vocabulary:
            typer.echo((terms.get(label) or Term.of(vocabulary[label])).described(paper.name))
            return
        names += [*entries, *terms, *vocabulary]
    raise ValueError(f"{source} has no label or symbol {label}{suggest(label, list(dict.fromkeys(names)))}")


def _markdown(papers: list["Derivation"]) -> Iterator[str]:
    from symbolic_pensions.document.wording import Wording
    from symbolic_pensions.render.words import prose

    def cell(wording: Wording, within: str) -> str:
        return " ".join(prose("{}", wording.printed(within)).markdown.split())

    yield "# Results\n"
    yield "Written by `symbolic-pensions list --markdown`. A theorem passes `check` when it is proved, and a"
    yield "difference when it is refuted. `symbolic-pensions show NAME LABEL` prints each in full."
    for paper in papers:
        yield f"\n## `{paper.name}`: {cell(paper.title, paper.name)}\n"
        if paper.citation:
            yield f"{cell(paper.citation, paper.name)}\n"
        yield "| Label | Kind | Title | What it says |\n|---|---|---|---|"
        for entry in paper.entries:
            title, says = (_BAR.sub(r"\\|", cell(words, paper.name)) for words in (entry.title, entry.says))
            yield f"| `{entry.label}` | {entry.kind} | {title} | {says} |"
