"""Render the records of `pages` through the jinja2 templates. Nothing is written here."""

from collections.abc import Iterable, Sequence
from functools import cache
from itertools import groupby
from pathlib import Path
from typing import Any

import jinja2

from symbolic_pensions.render import figures
from symbolic_pensions.render.escape import Tex, paragraphs, slug
from symbolic_pensions.render.notation import width
from symbolic_pensions.render.pages import (
    Appendix,
    Block,
    Chain,
    Diagram,
    Formula,
    Glossary,
    Notation,
    Plot,
    Prose,
    Sentence,
    Table,
    Words,
)
from symbolic_pensions.render.printer import RELATIONS
from symbolic_pensions.render.tables import panels
from symbolic_pensions.render.words import joined, notation_order, short_citation

TEMPLATES = Path(__file__).parent / "templates"
PREAMBLE = "symbolic-pensions-preamble.tex"
VOLUME = "volume.tex"
_SUFFIX = ".tex.j2"
_LONGEST_UNBROKEN_TABLE = 24  # rows


def appendix_files(appendix: Appendix, templates: Path | None = None) -> dict[str, str]:
    """By relative path: the appendix, the preamble, and a fragment for each definition and proved theorem."""
    name = slug(appendix.name)
    if f"{name}.tex".lower() in (PREAMBLE, VOLUME):
        raise ValueError(f"an appendix cannot be named {name}: a build writes its own {name}.tex")
    files = {f"{name}.tex": _render("appendix", templates, appendix=appendix)}
    for entry in appendix.entries():
        if entry.kind != "difference" and not entry.unproved:
            fragment = _render("fragment", templates, appendix=appendix, entry=entry)
            files[f"fragments/{name}/{slug(entry.label)}.tex"] = fragment
    return files | {PREAMBLE: _render("preamble", templates)}


def volume_files(
    appendices: Sequence[Appendix], templates: Path | None = None, title: str = "Pension mathematics, proved"
) -> dict[str, str]:
    """One volume with contents and an index of symbols. It inputs the appendices, which lie beside it."""
    return {
        VOLUME: _render("volume", templates, appendices=appendices, title=title, index=_index(appendices))
    }


def _index(appendices: Sequence[Appendix]) -> list[tuple[Notation, list[Tex]]]:
    """Each row of notation once, with the labels of the places that explain it."""
    found: dict[tuple[str, str], tuple[Notation, list[Tex]]] = {}
    for appendix in appendices:
        for row, label in _symbol_labels(appendix).items():
            found.setdefault((row.symbol.plain, str(row.meaning)), (row, []))[1].append(label)
    return sorted(found.values(), key=lambda item: notation_order(item[0]))


def _symbol_labels(appendix: Appendix) -> dict[Notation, Tex]:
    glossed = [row for block in appendix.blocks() if isinstance(block, Glossary) for row in block.rows]
    rows = dict.fromkeys([*appendix.notation, *glossed])
    return {row: _label(appendix, "symbol", str(number)) for number, row in enumerate(rows, 1)}


def _label(appendix: Appendix, *names: str) -> Tex:
    return Tex(":".join(map(slug, (appendix.name, *names))))


def _room(block: Block) -> int:
    """How many lines must be free on the page for the block to start there."""
    if isinstance(block, Table):
        return 8 + (len(block.rows) if len(block.rows) <= _LONGEST_UNBROKEN_TABLE else 6)
    return 22 if isinstance(block, Plot | Diagram) else 6


def _listing(standing: Sequence[int], items: Sequence[Formula | Words], separator: str = "") -> Tex:
    """Such as: A1, A3 and x > 0. Semicolons part items that have commas or words of their own."""
    numbers, shown = _assumption_numbers(standing), list(map(_printed, items))
    separator = separator or (";" if any(r"\text{" in item for item in shown) else ",")
    shown = [*([", ".join(numbers)] if numbers and separator == ";" else numbers), *shown]
    last = "; and " if separator == ";" and (len(shown) > 2 or r"\text{for" in shown[0]) else " and "
    return Tex(last.join(filter(None, [f"{separator} ".join(shown[:-1]), *shown[-1:]])))


def _assumption_numbers(standing: Sequence[int]) -> list[str]:
    """Three or more in a row are a range: A1--A4."""
    shown = []
    for _, pairs in groupby(enumerate(standing), key=lambda pair: pair[1] - pair[0]):
        run = [f"A{number}" for _, number in pairs]
        shown += [f"{run[0]}--{run[-1]}"] if len(run) > 2 else run
    return shown


def _run_in(proof: Sequence[Chain | Sentence]) -> list[Chain | Sentence]:
    """The proof, with neighbouring sentences of one depth as a paragraph."""
    steps: list[Chain | Sentence] = []
    for step in proof:
        last = steps[-1] if steps else None
        if isinstance(step, Sentence) and isinstance(last, Sentence) and last.depth == step.depth:
            steps[-1] = Sentence(joined([last.words, step.words], " "), step.depth)
        else:
            steps.append(step)
    return steps


def _symbol_share(rows: Iterable[Notation]) -> float:
    """The share of the line that a column of these symbols takes."""
    widest = max((width(row.symbol.plain) for row in rows), default=0)
    return round(min(max(widest / 80 + 0.02, 0.1), 0.22), 2)


def _with_stop(title: Words) -> Tex:
    return Tex(_printed(title) + ("" if str(title).endswith((".", "?", "!", ":")) else "."))


def _printed(value: Any) -> str:
    """What \\VAR prints. Only LaTeX that we made passes unescaped."""
    if isinstance(value, Prose):
        return value.tex
    if isinstance(value, Formula):
        return rf"\({value.inline}\)"
    return value if isinstance(value, Tex) else paragraphs(str(value))


def _render(template: str, overrides: Path | None, **variables: Any) -> str:
    if overrides is not None:
        _check_overrides(Path(overrides))
    try:
        return _environment(overrides).get_template(template + _SUFFIX).render(variables)
    except jinja2.TemplateSyntaxError as error:
        raise ValueError(f"template {error.filename}, line {error.lineno}: {error.message}") from None
    except jinja2.TemplateError as error:
        raise ValueError(f"while rendering {template}{_SUFFIX}: {type(error).__name__}: {error}") from None


def _check_overrides(directory: Path) -> None:
    if not directory.is_dir():
        raise ValueError(f"the template directory {directory} does not exist")
    names = sorted(path.name for path in TEMPLATES.glob("*" + _SUFFIX))
    if not any((directory / name).is_file() for name in names):
        raise ValueError(f"{directory} overrides no template; the names are {', '.join(names)}")


@cache
def _environment(overrides: Path | None) -> jinja2.Environment:
    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader([TEMPLATES] if overrides is None else [overrides, TEMPLATES]),
        block_start_string=r"\BLOCK{",
        block_end_string="}",
        variable_start_string=r"\VAR{",
        variable_end_string="}",
        comment_start_string=r"\#{",
        comment_end_string="}",
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
        undefined=jinja2.StrictUndefined,
        finalize=_printed,
    )
    environment.filters |= {
        "display": lambda formula: Tex(formula.display),
        "relation": lambda sign: Tex(RELATIONS[sign]),
        "stop": _with_stop,
        "run_in": _run_in,
        "short": lambda citation: short_citation(str(citation)),
        "coordinates": figures.coordinates,
    }
    environment.globals |= {
        "label": _label,
        "listing": _listing,
        "room": _room,
        "symbol_labels": _symbol_labels,
        "symbol_share": _symbol_share,
        "panels": panels,
        "placing": figures.placing,
        "needs_scale": figures.needs_scale,
        "legend_columns": figures.legend_columns,
    }
    return environment
