"""From derivations to the text of their files. Nothing is written here."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path

from symbolic_pensions.document import TIMEOUT, layout
from symbolic_pensions.document.check import Outcome, check_entry
from symbolic_pensions.document.derivation import Derivation
from symbolic_pensions.document.entry import Entry, Labelled
from symbolic_pensions.document.figures import Diagram, Plot
from symbolic_pensions.document.library import reading_order, tasks_from
from symbolic_pensions.document.parallel import run_all
from symbolic_pensions.document.place import blame
from symbolic_pensions.document.table import Table
from symbolic_pensions.render import pages


@dataclass(frozen=True)
class Made:
    """What comes of one entry, table or figure."""

    block: pages.Block | None
    outcome: Outcome | None = None
    files: dict[str, str] = field(default_factory=dict)


def make(item: Labelled, timeout: float = TIMEOUT, spot_checks: bool = True) -> Made:
    with blame(item.place):
        if isinstance(item, Entry):
            outcome = check_entry(item, timeout, spot_checks)
            return Made(layout.entry_page(item, outcome), outcome)
        if isinstance(item, Table):
            rows = item.rows()
            return Made(item.page(rows) if item.typeset else None, files=item.files(rows) if item.csv else {})
        assert isinstance(item, Plot | Diagram)
        return Made(item.page())


def _items(papers: Sequence[Derivation]) -> list[Labelled]:
    return [item for paper in papers for item in paper.contents if isinstance(item, Labelled)]


class Build:
    """Checks the derivations, and computes their tables and figures.

    `sources` are those that `papers` were loaded from. Workers that are not forked load them again.
    """

    def __init__(
        self,
        papers: Sequence[Derivation],
        timeout: float = TIMEOUT,
        spot_checks: bool = True,
        jobs: int | None = None,
        sources: list[str] | None = None,
    ) -> None:
        items, work = _items(papers), partial(make, timeout=timeout, spot_checks=spot_checks)
        again = None if sources is None else partial(tasks_from, sources, _items, work)
        made = run_all([partial(work, item) for item in items], jobs, "Building", again)
        self.papers = papers
        self.made = dict(zip(items, made, strict=True))

    @property
    def outcomes(self) -> list[Outcome]:
        entries = (entry for paper in self.papers for entry in paper.entries)
        return [outcome for entry in entries if (outcome := self.made[entry].outcome)]

    def appendices(self) -> list[pages.Appendix]:
        blocks = {item: made.block for item, made in self.made.items()}
        return [paper.page(blocks) for paper in self.papers]

    def files(self, templates: Path | None = None, volume: bool = False) -> dict[str, str]:
        """{relative path: text}. An entry that has not passed is marked so, and gets no fragment."""
        from symbolic_pensions.render.documents import appendix_files, volume_files

        appendices = self.appendices()
        groups = [appendix_files(appendix, templates) for appendix in appendices]
        if volume:
            groups.append(volume_files(sorted(appendices, key=lambda a: reading_order(a.name)), templates))
        files: dict[str, str] = {}
        for group in [*groups, *(made.files for made in self.made.values())]:
            for name, text in group.items():
                if files.setdefault(name, text) != text:
                    raise ValueError(f"two different files would be written as {name}: rename a derivation")
        return files
