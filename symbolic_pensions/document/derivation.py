"""A derivation: one paper's assumptions, definitions, theorems, tables and figures."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from difflib import get_close_matches
from typing import Any

from sympy import Basic

from symbolic_pensions.document.chain import as_facts
from symbolic_pensions.document.declarations import declarations, declared_throughout
from symbolic_pensions.document.entry import Entry, Labelled, file_safe
from symbolic_pensions.document.glossary import Glossary, Term, names_in, names_of
from symbolic_pensions.document.place import blame
from symbolic_pensions.document.section import Added, Hints, Item, Section
from symbolic_pensions.document.table import Table
from symbolic_pensions.document.theorem import Difference
from symbolic_pensions.document.wording import Prose, Wording
from symbolic_pensions.render import pages
from symbolic_pensions.render.words import fact_formulas, formula, notation_rows, usual_forms


class Derivation(Section):
    """What `check` proves and `build` typesets as NAME.tex. Writing one proves nothing yet.

    `assumptions` maps words to a fact or a list of facts. They are printed once, at the top, and a theorem
    assumes only those that it lists. `cases` are printed with them, but `--model` does not assume these.
    `vocabulary` holds the names for `--model`: modules, dicts, or single symbols, functions and quantities.
    By default it is the names that the statements use. The names in the table of notation are always added.
    """

    def __init__(
        self,
        name: str,
        title: Prose,
        *,
        citation: Prose = "",
        says: Prose = "",
        assumptions: Mapping[Prose, Any] | None = None,
        cases: Mapping[Prose, Any] | None = None,
        vocabulary: Any = None,
        hints: Hints = None,
        sections: Sequence[Section] = (),
    ) -> None:
        super().__init__(title, says, hints=hints)
        self.name = file_safe(name, "derivation's name")
        self.citation = Wording.of(citation)
        model = _worded(assumptions, "assumptions")
        self.assumptions = as_facts([facts for _, facts in model])
        self.standing = model + _worded(cases, "cases")
        self.owner = self
        self.sections: list[Section] = []
        self._names = None if vocabulary is None else names_of(vocabulary)
        self._labels: dict[tuple[str, str], Labelled] = {}
        for section in sections:
            self._attach(section)

    def section(self, title: Prose, says: Prose = "", *, hints: Hints = None) -> Section:
        """Start a section. What is added to the derivation from now on goes into it."""
        return self._attach(Section(title, says, hints=hints))

    @property
    def vocabulary(self) -> dict[str, Any]:
        """By name, the symbols, functions and quantities that a typed claim may use."""
        explained = [named for named in usual_forms(self.formulas()) if getattr(named, "meaning", "")]
        listed = self._names
        if listed is None:
            listed = names_in([*(s for entry in self.entries for s in entry.statements), *self.assumptions])
        return names_of(explained) | listed

    def formulas(self) -> list[Basic]:
        """All that it prints outside its glossaries."""
        worded = [self.says, *(words for words, _ in self.standing), *(s.says for s in self.sections)]
        items = (item for item in (*worded, *self.contents) if not isinstance(item, Glossary))
        facts = (fact for _, facts in self.standing for fact in facts)
        return [*facts, *(formula for item in items for formula in item.formulas())]

    @property
    def contents(self) -> list[Item]:
        """Everything, in the order written."""
        return [item for section in (self, *self.sections) for item in section.items]

    @property
    def entries(self) -> list[Entry]:
        """The definitions and theorems in order, and then the differences."""
        entries = [item for item in self.contents if isinstance(item, Entry)]
        return sorted(entries, key=lambda entry: isinstance(entry, Difference))

    @property
    def terms(self) -> dict[str, Term]:
        """By name, what the glossaries hold."""
        glossaries = (item for item in self.contents if isinstance(item, Glossary))
        return {name: term for glossary in glossaries for name, term in glossary.terms.items()}

    def __getitem__(self, label: str | int) -> Any:
        """The definition, theorem or difference with this label."""
        entries = {entry.label: entry for entry in self.entries}
        if str(label) not in entries:
            raise ValueError(f"{self.name} has no label {label}{suggest(str(label), list(entries))}")
        return entries[str(label)]

    def __iter__(self) -> Iterator[Entry]:
        return iter(self.entries)

    def number(self, item: Labelled) -> str:
        """The number that an entry, table or figure is printed with."""
        peers = self.entries if isinstance(item, Entry) else self.contents
        printed = (p for p in peers if isinstance(p, Labelled) and p.series == item.series and p.typeset)
        return pages.equation_numbers([peer.label for peer in printed])[item.label]

    def page(self, blocks: Mapping[Labelled, pages.Block | None]) -> pages.Appendix:
        """The whole derivation, from the blocks that its entries, tables and figures have been made into."""
        name = self.name

        def section(title: pages.Words, items: Iterable[Item]) -> pages.Section:
            made = (blocks.get(item) if isinstance(item, Labelled) else _block(item, name) for item in items)
            return pages.Section(title, tuple(block for block in made if block))

        def body(items: Iterable[Item]) -> Iterator[Item]:
            return (item for item in items if item and not isinstance(item, Difference))

        with blame(self.place):
            sections = [section("", body(self.items))]
            sections += [section(s.title.printed(name), body([s.says, *s.items])) for s in self.sections]
            closing = "Differences from the transcription" if self.citation else "Formulas that do not hold"
            sections.append(section(closing, (e for e in self.entries if isinstance(e, Difference))))
            used = self.formulas()
            return pages.Appendix(
                name,
                self.title.printed(name),
                tuple(section for section in sections if section.blocks),
                citation=self.citation.printed(name),
                intro=self.says.printed(name),
                assumptions=tuple(
                    pages.Assumption(w.printed(name), fact_formulas(f)) for w, f in self.standing
                ),
                declared=declarations(declared_throughout(self), used),
                notation=self._notation(used),
            )

    def _notation(self, used: Iterable[Basic]) -> tuple[pages.Notation, ...]:
        """What the derivation prints and its glossaries do not explain."""
        explained = {getattr(term.formula, "meaning", None) for term in self.terms.values()}
        # Where two things share a name, it types only one of them.
        typed = {(name, getattr(named, "meaning", "")) for name, named in self.vocabulary.items()}
        rows = (row for row in notation_rows(used) if row.meaning not in explained)
        return tuple(row if (row.name, row.meaning) in typed else replace(row, name="") for row in rows)

    def adopt(self, item: Labelled) -> None:
        # Labels become file names, and some file systems ignore case.
        first = self._labels.setdefault((item.series, item.label.lower()), item)
        if first is not item:
            raise ValueError(f"the label {item.label} at {item.place} is already used at {first.place}")
        item.owner = self

    def _attach(self, section: Section) -> Section:
        if not isinstance(section, Section) or isinstance(section, Derivation):
            raise TypeError(f"`sections` takes Section objects, not {section!r}")
        if section.owner is not None:
            raise ValueError(f"the section {section.title.words!r} is already in {section.owner.name}")
        section.owner = self
        for item in section.labelled():
            self.adopt(item)
        self.sections.append(section)
        return section

    def _hints(self, own: Hints) -> dict[Any, Any]:
        return self.sections[-1]._hints(own) if self.sections else dict(own or {})

    def _add(self, item: Added) -> Added:
        return self.sections[-1]._add(item) if self.sections else super()._add(item)

    def __repr__(self) -> str:
        return f"<derivation {self.name}: {len(self.entries)} entries>"

    def markdown(self, entry: Entry | None = None) -> str:
        """The derivation, or one entry of it, for a notebook: proved, but not spot-checked."""
        # These load numpy, which writing a derivation does not need.
        from symbolic_pensions.document.layout import checked_page
        from symbolic_pensions.render.notebook import appendix_markdown, entry_markdown

        if entry is not None:
            return entry_markdown(checked_page(entry, alone=True))
        blocks: dict[Labelled, Any] = {entry: checked_page(entry) for entry in self.entries}
        blocks |= {t: t.page(t.rows()) for t in self.contents if isinstance(t, Table) and t.typeset}
        return appendix_markdown(self.page(blocks))

    def _repr_markdown_(self) -> str:
        return self.markdown()


def _block(item: Wording | Glossary, within: str) -> pages.Block:
    if isinstance(item, Wording):
        return pages.Note(item.printed(within))
    rows = (pages.Notation(formula(t.formula), t.meaning.printed(within), n) for n, t in item.terms.items())
    return pages.Glossary(tuple(rows), item.title.printed(within), note=item.says.printed(within))


def _worded(facts: Mapping[Prose, Any] | None, keyword: str) -> list[tuple[Wording, tuple[Basic, ...]]]:
    if not isinstance(facts, Mapping | None):
        raise TypeError(f'`{keyword}` maps words to facts: {{"Entry comes before retirement.": a < r}}')
    return [(Wording.of(words), as_facts(own)) for words, own in (facts or {}).items()]


def suggest(wanted: str, choices: Sequence[str]) -> str:
    """The end of a message about a name that was not found."""
    close = get_close_matches(wanted, choices)
    return f"; did you mean {' or '.join(close)}?" if close else ""
