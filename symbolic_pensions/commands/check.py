"""symbolic-pensions check"""

from functools import partial
from typing import TYPE_CHECKING, Annotated

import typer

from symbolic_pensions.commands.options import Jobs, Sources, SpotCheck, Timeout
from symbolic_pensions.commands.report import report, report_json
from symbolic_pensions.document import TIMEOUT
from symbolic_pensions.status import worst

if TYPE_CHECKING:
    from symbolic_pensions.document.derivation import Derivation
    from symbolic_pensions.document.entry import Entry


def check(
    sources: Sources = None,
    json: Annotated[bool, typer.Option("--json", help="Print one JSON record for each label.")] = False,
    only: Annotated[
        list[str] | None, typer.Option(metavar="LABEL", help="Check just this entry. May be repeated.")
    ] = None,
    times: Annotated[bool, typer.Option("--times", help="Show the seconds that each line took.")] = False,
    spot_check: SpotCheck = True,
    timeout: Timeout = TIMEOUT,
    jobs: Jobs = None,
) -> None:
    """Prove and spot-check derivations."""
    from symbolic_pensions.document.check import check_entry
    from symbolic_pensions.document.library import load_all, tasks_from
    from symbolic_pensions.document.parallel import run_all

    choose = partial(_entries, only=only or [])
    work = partial(check_entry, timeout=timeout, spot_checks=spot_check)
    tasks = [partial(work, entry) for entry in choose(load_all(sources or []))]
    outcomes = run_all(tasks, jobs, "Checking", again=partial(tasks_from, sources or [], choose, work))
    typer.echo((report_json if json else report)(outcomes, times))
    raise typer.Exit(worst(outcome.status for outcome in outcomes))


def _entries(papers: list["Derivation"], only: list[str]) -> list["Entry"]:
    from symbolic_pensions.document.derivation import suggest

    entries = [entry for paper in papers for entry in paper.entries]
    labels = list(dict.fromkeys(entry.label for entry in entries))
    for label in only:
        if label not in labels:
            names = ", ".join(paper.name for paper in papers)
            raise ValueError(f"there is no label {label} in {names}{suggest(label, labels)}")
    return [entry for entry in entries if not only or entry.label in only]
