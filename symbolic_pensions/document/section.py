"""A run of definitions, theorems, tables and figures, in the order written."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from typing import Any, TypeVar

from symbolic_pensions.document.entry import Definition, Labelled, Paper
from symbolic_pensions.document.figures import Diagram, Plot, Point
from symbolic_pensions.document.glossary import Glossary
from symbolic_pensions.document.place import caller
from symbolic_pensions.document.table import Decimals, Table
from symbolic_pensions.document.theorem import Difference, Proof, Theorem
from symbolic_pensions.document.wording import Prose, Wording

Item = Labelled | Glossary | Wording
Added = TypeVar("Added", bound=Item)
Hints = Mapping[Any, Any] | None


class Section:
    """A part of a derivation, often a file. `hints` are plausible values and functions for spot checks."""

    def __init__(self, title: Prose, says: Prose = "", *, hints: Hints = None) -> None:
        self.title = Wording.of(title)
        self.says = Wording.of(says)
        self.hints = dict(hints or {})
        self.place = caller()
        self.items: list[Item] = []
        self.owner: Paper | None = None

    def definition(self, label: str, title: Prose, what: Any, says: Prose = "") -> Definition:
        """Show what a quantity such as P(t) stands for. `what` may also be a relation, or a list."""
        return self._add(Definition(label, title, what, says))

    def theorem(
        self,
        label: str,
        title: Prose,
        statement: Any,
        *,
        given: Any = (),
        says: Prose = "",
        proof: Proof = None,
        using: Any = (),
        hints: Hints = None,
    ) -> Theorem:
        """State a claim, or a list of claims and `part`s, to be proved from `given` and nothing else.

        A result of `prove`, `derive` or `solve` stands for its claim, with its hypotheses and its proof.
        """
        return self._add(Theorem(label, title, statement, given, says, self._hints(hints), proof, using))

    def difference(
        self, label: str, title: Prose, statement: Any, *, given: Any = (), says: Prose = ""
    ) -> Difference:
        """State a formula that is false. It passes when refuted, and is printed in a closing section."""
        return self._add(Difference(label, title, statement, given, says, {}))

    def note(self, prose: Prose) -> None:
        """A paragraph, or several with blank lines between them."""
        self._add(Wording.of(prose))

    def table(
        self,
        label: str,
        title: Prose,
        columns: Mapping[str, Prose | None],
        rows: Callable[[], Iterable[Any]],
        *,
        says: Prose = "",
        groups: Sequence[tuple[Prose, int]] = (),
        decimals: Decimals = 2,
        csv_decimals: Decimals | None = None,
        shown: Callable[[dict[str, Any]], Any] | None = None,
        csv: bool = True,
        typeset: bool = True,
    ) -> Table:
        """A numeric table, typeset and written as data/NAME_tableLABEL.csv.

        `columns` maps CSV names to headings; a column whose heading is None is in the CSV only. `rows` is
        called at build time. `shown` picks the rows to typeset, and `groups` are (heading, columns spanned).
        """
        return self._add(
            Table(label, title, says, columns, rows, groups, decimals, csv_decimals, shown, csv, typeset)
        )

    def plot(
        self,
        label: str,
        title: Prose,
        curves: Callable[[], Mapping[Prose, tuple[Any, Any]]],
        *,
        x_label: Prose = "",
        y_label: Prose = "",
        says: Prose = "",
    ) -> Plot:
        """A line plot. `curves` is called at build time and gives {legend: (xs, ys)}."""
        return self._add(Plot(label, title, says, curves, x_label, y_label))

    def diagram(
        self,
        label: str,
        title: Prose,
        *,
        x_label: Prose,
        y_label: Prose,
        lines: Sequence[Sequence[Any]],
        points: Mapping[Point, Prose] | None = None,
        captions: Mapping[Point, Prose] | None = None,
        x_ticks: Mapping[float, Prose] | None = None,
        y_ticks: Mapping[float, Prose] | None = None,
        regions: Sequence[Sequence[Point]] = (),
        says: Prose = "",
    ) -> Diagram:
        """A Lexis-type diagram. A line is (start, end) or (start, end, style); `regions` are shaded.

        `points` are dots with words beside them, and `captions` are words alone.
        """
        axes = ((x_label, x_ticks or {}), (y_label, y_ticks or {}))
        return self._add(Diagram(label, title, says, axes, lines, points or {}, captions or {}, regions))

    def glossary(self, title: Prose, entries: Mapping[str, Any], says: Prose = "") -> None:
        """A table of terms that `show` can look up: {name: formula or (formula, meaning)}."""
        self._add(Glossary(title, entries, says))

    def labelled(self) -> Iterator[Labelled]:
        return (item for item in self.items if isinstance(item, Labelled))

    def _hints(self, own: Hints) -> dict[Any, Any]:
        return {**self.hints, **(own or {})}

    def _add(self, item: Added) -> Added:
        if self.owner is not None and isinstance(item, Labelled):
            self.owner.adopt(item)
        self.items.append(item)
        return item
