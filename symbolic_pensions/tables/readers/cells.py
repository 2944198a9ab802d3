"""What a cell says: a number, an age or nothing, in the ways people write them."""

import re
import unicodedata
from collections.abc import Callable
from fractions import Fraction
from functools import lru_cache
from typing import NamedTuple


class Sheet(NamedTuple):
    """A grid of cleaned cells, all rows of one width."""

    name: str
    rows: list[list[str]]
    delimiter: str | None  # None in a workbook


# Reads a sheet's first so many rows, or with None all of them.
Loader = Callable[[int | None], Sheet]


class Span(NamedTuple):
    """Whole ages, or years of service, from `first` to `last`. An open end, as in "65+", is None."""

    first: int | None
    last: int | None


MOST_CELLS = 5_000_000
MOST_COLUMNS = 2_000
UNITS = {"%": 100, "‰": 1000}
YEARS = r"(?:years?(?: old)?|yrs?\.?|y|jahren?|jahr|ans?|años?|anos?|ann[io]|jaar|år|lat|лет|歳|岁)"
NOT_AVAILABLE = "#N/A"

_BLANKS = {"", "-", "--", ".", "..", "...", "na", "n/a", "n.a.", "nan", "null", "none", "\\n"}
_ERROR = re.compile(r"#[^\W\d][\w/ ]*[!?]|#N/[AD]|#NV|#{3,}|Err:\d+", re.IGNORECASE)
_PLAIN = str.maketrans(
    {"−": "-", "–": "-", "—": "-", "’": "'", "≦": "≤", "≧": "≥"}
    | dict.fromkeys("\ufeff\u200b\u200e\u200f\x1a")
)
_WHOLE = rf"(\d{{1,3}})(?:[.,]0*)? ?{YEARS}?"
_AND = r" ?(?:[^\W\d]{1,5}\.? |& ?)?"  # and, or, und, ou, ...
_OLDER = (
    r"over|older|above|more|up|upwards?|later|higher|greater|älter|mehr|darüber|plus|m[aá]s|mais|pi[uù]|oltre"
    r"|ouder|meer|över|äldre|eldre|derover|więcej|старше|более|以上"
)
_YOUNGER = r"under|younger|below|less|fewer|jünger|weniger|moins|menos|meno|jonger|以下"
_SPANS: dict[str, Callable[..., Span]] = {
    _WHOLE: lambda n: Span(n, n),
    rf"{_WHOLE}{_AND}(?:\+|{_OLDER}) ?{YEARS}?": lambda n: Span(n, None),
    rf"(?:>=|≥|\+|ab|at least) ?{_WHOLE}": lambda n: Span(n, None),
    rf"(?:>|over|above|more than|über|plus de|más de|mais de) ?{_WHOLE}": lambda n: Span(n + 1, None),
    rf"{_WHOLE}{_AND}(?:{_YOUNGER})": lambda n: Span(None, n),
    rf"(?:<=|=<|≤|up to|bis|jusqu'à|hasta|até|t/m) ?{_WHOLE}": lambda n: Span(None, n),
    rf"(?:<|under|below|less than|unter|moins de|menos de) ?{_WHOLE}": lambda n: Span(None, n - 1),
    rf"{_WHOLE} ?(?:-|to|bis|à|a) ?{_WHOLE}": Span,
    # "80 and over" in some other language.
    r"(\d{2,3}) [^\W\d]{1,3} [^\W\d]+": lambda n: Span(n, n),
}
_SPAN_PATTERNS = [(re.compile(f"(?:ages? )?{text}", re.IGNORECASE), make) for text, make in _SPANS.items()]
_OLDEST = 200
_DECIMAL = re.compile(r"[0-9]{1,40}(?:\.[0-9]{0,60})?(?:[eE][-+]?[0-9][0-9]?)?")
_NUMBER = {
    mark: re.compile(
        rf"([-+]?)(\d{{0,40}}|[1-9]\d{{0,2}}(?:[{group} ']\d{{2,3}}){{0,8}}[{group} ']\d{{3}})"
        rf"(?:[{mark}](\d{{0,60}}|(?:\d{{3}} ){{1,8}}\d{{1,3}}))?([eE](?:-\d|\+0|[-+])?\d\d?)? ?[%‰]?"
    )
    for mark, group in (".,", ",.")
}


def make_sheet(name: str, rows: list[list[str]], delimiter: str | None) -> Sheet:
    width = max(map(len, rows), default=0)
    check_cells(len(rows), width)
    if width > MOST_COLUMNS and (filled := max(len(row) - row.count("") for row in rows)) > MOST_COLUMNS:
        raise ValueError(f"a row of {filled:,} values is past the limit of {MOST_COLUMNS:,} columns")
    return Sheet(name, [[*map(clean, row), *[""] * (width - len(row))] for row in rows], delimiter)


def check_cells(height: int, width: int) -> None:
    if height * width > MOST_CELLS:
        raise ValueError(f"{height:,} rows by {width:,} columns is past the limit of {MOST_CELLS:,} cells")


def clean(text: str) -> str:
    """Plain characters and single spaces, without the marks that keep a spreadsheet from reading a number."""
    if not text.strip("0123456789."):
        return text
    if not text.isascii():
        text = unicodedata.normalize("NFKC", text)
    text = " ".join(text.translate(_PLAIN).split())
    return text[2:-1] if text.startswith('="') and text.endswith('"') else text.strip("'\"")


def is_blank(text: str) -> bool:
    return text.lower() in _BLANKS


def is_error(text: str) -> bool:
    """Whether a spreadsheet's formula failed here."""
    return bool(_ERROR.fullmatch(text))


@lru_cache(maxsize=4096)
def span_in(text: str) -> Span | None:
    if _DECIMAL.fullmatch(text):
        number = float(text)
        return Span(int(number), int(number)) if number.is_integer() and number <= _OLDEST else None
    for pattern, make in _SPAN_PATTERNS:
        if match := pattern.fullmatch(text):
            span = make(*map(int, match.groups()))
            ends = [0, *(end for end in span if end is not None), _OLDEST]
            return span if ends == sorted(ends) else None
    return None


@lru_cache(maxsize=4096)
def age_in(text: str) -> int | None:
    """The one age that a cell stands for: 65 for "65", "65+", "≤ 65" and "65-66", and none for "65-69"."""
    first, last = span_in(text) or (None, None)
    if first is None:
        return last
    return first if last is None or last - first <= 1 else None


def is_number(text: str) -> bool:
    return bool(_DECIMAL.fullmatch(text) or readings(text))


@lru_cache(maxsize=4096)
def readings(text: str) -> dict[str, Fraction]:
    """The cell's value under each decimal mark that fits it: 1,234 has two. Any % or ‰ is not applied."""
    values = {}
    for mark, pattern in _NUMBER.items():
        if (match := pattern.fullmatch(text)) and (match[2] or match[3]):
            sign, units, decimals, exponent = match.groups("")
            digits = "0" + re.sub(r"\D", "", units)
            values[mark] = Fraction(f"{sign}{digits}.{decimals.replace(' ', '')}0{exponent}")
    return values


@lru_cache(maxsize=4096)
def words(text: str) -> tuple[str, ...]:
    """Lower-case words without accents or plural s, so that q(x), q_x and QX are one word."""
    text = text.casefold()
    if not text.isascii():
        text = "".join(c for c in unicodedata.normalize("NFKD", text) if not unicodedata.combining(c))
    text = re.sub(r"(?<![a-z])([a-zμ])(?: ?\( ?([xy]) ?\)|[_ ]\{?([xy])\b\}?)", r"\1\2\3", text)
    found = re.findall(r"[^\W\d_]+|\d+", re.sub(r"\bnon[- _]", "non", text))
    return tuple(word.removesuffix("s") if len(word) > 3 else word for word in found)
