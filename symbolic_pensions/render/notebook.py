"""Results and derivations as Markdown, with mathematics that both KaTeX and MathJax parse."""

import sys
from collections.abc import Iterable, Iterator

from sympy import Basic, preorder_traversal

from symbolic_pensions.kernel.syntax import Converges, Forall, NamedFact, SmoothAt
from symbolic_pensions.render.escape import escape_markdown
from symbolic_pensions.render.pages import (
    Appendix,
    Block,
    Chain,
    Entry,
    Glossary,
    Notation,
    Note,
    Part,
    Prose,
    Sentence,
    Table,
    Words,
)
from symbolic_pensions.render.printer import RELATIONS, latex
from symbolic_pensions.render.words import joined


def display_in_notebooks() -> None:
    """Have a running IPython show expressions through `expression_latex`. Elsewhere this does nothing."""
    shell = sys.modules["IPython"].get_ipython() if "IPython" in sys.modules else None
    if shell is not None:
        shell.display_formatter.formatters["text/latex"].for_type(Basic, expression_latex)


def expression_latex(expr: Basic) -> str | None:
    """Our form for an expression that has any of our vocabulary in it, and sympy's own for the rest."""
    parts = preorder_traversal(expr)
    ours = Forall | Converges | NamedFact | SmoothAt
    if any(isinstance(part, ours) or hasattr(type(part), "notation") for part in parts):
        return rf"$\displaystyle {latex(expr, plain=True)}$"
    own: str | None = expr._repr_latex_()
    return own


def verdict_markdown(
    verdict: str, claim: Basic, findings: Iterable[tuple[str, Prose]], proof: Iterable[Sentence]
) -> str:
    parts = [f"**{verdict.capitalize()}**", f"$${latex(claim, plain=True)}$$"]
    parts += [f"*{heading.capitalize()}:* {words.markdown}" for heading, words in findings]
    return _paragraphs([*parts, _proof(proof)])


def entry_markdown(entry: Entry, number: str = "") -> str:
    title = f" {_words(entry.title)}" if entry.title else ""
    shown = [f"**{entry.heading} {_words(number or entry.label)}.{title}**", _words(entry.says)]
    shown.append(_labelled("Given", _assumed(entry)))
    for letter, part in entry.lettered():
        shown += [(f"({letter}) " if letter else "") + _words(part.says), f"$${part.statement.plain}$$"]
        shown.append(_labelled("If", _assumed(part)))
        shown += ["*Proof.*", _proof(part.proof)] if part.proof else []
    shown += [_labelled("Counterexample", entry.counterexample), _labelled("Uses", joined(entry.cites, ", "))]
    return _paragraphs([*shown, _words(entry.note)])


def _assumed(entry: Entry | Part) -> Prose:
    return joined([*(f"A{n}" for n in entry.standing), *entry.hypotheses], "; ")


def appendix_markdown(appendix: Appendix) -> str:
    """Everything but the figures, of which only the captions are shown."""
    shown = [f"## {_words(appendix.title)}", _words(appendix.citation), _words(appendix.intro)]
    for number, assumption in enumerate(appendix.assumptions, 1):
        shown.append(f"**A{number}.** {_words(assumption.words)} {joined(assumption.facts, '; ').markdown}")
    shown += [_words(appendix.declared), _notation(appendix.notation)]
    for section in appendix.sections:
        shown.append(f"### {_words(section.title)}" if section.title else "")
        shown += [_block(appendix, block) for block in section.blocks]
    return _paragraphs(shown)


def _block(appendix: Appendix, block: Block) -> str:
    if isinstance(block, Entry):
        return entry_markdown(block, appendix.number(block))
    if isinstance(block, Note | Glossary):
        body = (
            [_words(block.words)] if isinstance(block, Note) else [_words(block.note), _notation(block.rows)]
        )
        return _paragraphs([f"**{_words(block.title)}**" if block.title else "", *body])
    caption = f"{appendix.number(block)}.** {_words(block.caption)}"
    if isinstance(block, Table):
        return _paragraphs([f"**Table {caption}", _table(block.columns, block.rows), _words(block.note)])
    return f"**Figure {caption} (drawn in the LaTeX only)"


def _proof(parts: Iterable[Chain | Sentence]) -> str:
    return "\n".join(line for part in parts for line in _proof_lines(part))


def _proof_lines(part: Chain | Sentence) -> Iterator[str]:
    if isinstance(part, Sentence):
        yield "  " * part.depth + f"- {_words(part.words)}"
        return
    yield rf"- $\displaystyle {part.start.plain}$"
    for line in part.lines:
        reason = f" &emsp; ({_words(line.reason)})" if line.reason else ""
        yield rf"  - $\displaystyle {RELATIONS[line.relation]} {line.value.plain}${reason}"


def _notation(rows: tuple[Notation, ...]) -> str:
    return (
        _table(("Symbol", "Meaning"), [(joined([row.symbol]), row.meaning) for row in rows]) if rows else ""
    )


def _table(columns: tuple[Words, ...], rows: Iterable[tuple[Words, ...]]) -> str:
    def line(cells: Iterable[Words]) -> str:
        # A bar in a formula, as in an annuity's angle, would end the cell.
        shown = (_words(cell).replace("\\|", "&#124;").replace("|", r"\vert{}") for cell in cells)
        return f"| {' | '.join(shown)} |".replace("\n", " ")

    return "\n".join([line(columns), "|" + "---|" * len(columns), *map(line, rows)])


def _labelled(label: str, words: Words) -> str:
    return f"*{label}:* {_words(words)}" if str(words) else ""


def _words(words: Words) -> str:
    return words.markdown if isinstance(words, Prose) else escape_markdown(words)


def _paragraphs(parts: Iterable[str]) -> str:
    return "\n\n".join(filter(None, parts))
