"""symbolic-pensions build"""

from functools import partial
from pathlib import Path
from typing import Annotated

import typer

from symbolic_pensions.commands.options import Jobs, Sources, Timeout
from symbolic_pensions.commands.report import report
from symbolic_pensions.document import TIMEOUT
from symbolic_pensions.status import ExitStatus, worst


def build(
    sources: Sources = None,
    out: Annotated[Path, typer.Option(metavar="DIR", help="Where to write.")] = Path("latex_out"),
    pdf: Annotated[bool, typer.Option("--pdf", help="Compile too, with latexmk or tectonic.")] = False,
    templates: Annotated[
        Path | None, typer.Option(metavar="DIR", help="Templates that override ours of the same name.")
    ] = None,
    draft: Annotated[
        bool, typer.Option("--draft", help="Write even if entries fail, with those marked as not proved.")
    ] = False,
    timeout: Timeout = TIMEOUT,
    jobs: Jobs = None,
) -> None:
    """Check derivations, and write their LaTeX and CSV files."""
    from symbolic_pensions.document.build import Build
    from symbolic_pensions.document.library import library_names, load_all
    from symbolic_pensions.document.output import write_files

    if out.exists() and not out.is_dir():
        raise ValueError(f"--out {out} is not a directory")
    if templates is not None and not templates.is_dir():
        raise ValueError(f"--templates {templates} is not a directory")
    papers = load_all(sources or [])
    built = Build(papers, timeout, jobs=jobs, sources=sources or [])
    typer.echo(report(built.outcomes))
    status = worst(outcome.status for outcome in built.outcomes)
    if status and (not draft or status is ExitStatus.BAD_INPUT):
        typer.echo("Nothing was written.")
        raise typer.Exit(status)

    whole = set(sources or library_names()) == set(library_names())
    files = built.files(templates, volume=whole)
    for copy in write_files(files, out):
        typer.echo(f"A file that we had not written was in the way. It is kept as {copy}.", err=True)
    documents = [out / f"{name}.tex" for name in [*(paper.name for paper in papers), *["volume"] * whole]]
    typer.echo(f"Wrote {', '.join(map(str, documents))}, with fragments and data: {len(files)} files.")
    if pdf:
        _compile(documents, jobs)
    raise typer.Exit(status)


def _compile(documents: list[Path], jobs: int | None) -> None:
    from symbolic_pensions.document.parallel import run_all
    from symbolic_pensions.render.pdf import NoEngineError, compile_pdf

    tasks = [partial(compile_pdf, document) for document in documents]
    try:
        compiled = run_all(tasks, jobs, "Compiling", again=tasks.copy)
    except NoEngineError as error:
        typer.echo(f"No PDF was made: {error}", err=True)
    else:
        typer.echo(f"Compiled {', '.join(path.name for path in compiled)}.")
