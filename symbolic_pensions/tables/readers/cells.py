"""What a cell says: a number, an age or nothing, in the ways people write them."""

import re
import unicodedata
from fractions import Fraction
from functools import lru_cache
from typing import NamedTuple


class Sheet(NamedTuple):
    """A grid of cleaned cells, all rows of one width."""

    name: str
    rows: list[list[str]]
    delimiter: str | None  # None in a workbook


MOST_CELLS = 5_000_000
UNITS = {"%": 100, "‰": 1000}
YEARS = r"(?:years?(?: old)?|yrs?\.?|y|jahren?|jahr|ans?|años?|anos?|ann[io]|jaar|år|歳)"

_BLANKS = {"", "-", "--", ".", "..", "...", "na", "n/a", "n.a.", "#n/a", "nan", "null", "none", "\\n"}
_PLAIN = str.maketrans(
    {"−": "-", "–": "-", "—": "-", "’": "'"} | dict.fromkeys("\ufeff\u200b\u200e\u200f\x1a")
)
_AGE = re.compile(
    rf"(?:age |>= ?|≥ ?|\+)?(\d{{1,3}})(?:[.,]0*)? ?\+? ?{YEARS}? ?"
    r"(?:\+|(?:and|or|&) (?:over|older|above|more|up)|(?:und|u\.|oder) (?:älter|mehr)|(?:et|ou) plus|y más)?",
    re.IGNORECASE,
)
_ONE_YEAR = re.compile(r"(\d{1,3}) ?(?:-|to) ?(\d{1,3})")
_OLDEST = 200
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
    return Sheet(name, [[*map(clean, row), *[""] * (width - len(row))] for row in rows], delimiter)


def check_cells(height: int, width: int) -> None:
    if height * width > MOST_CELLS:
        raise ValueError(f"{height:,} rows by {width:,} columns is past the limit of {MOST_CELLS:,} cells")


def clean(text: str) -> str:
    """Plain characters and single spaces, without the marks that keep a spreadsheet from reading a number."""
    if not text.isascii():
        text = unicodedata.normalize("NFKC", text)
    text = " ".join(text.translate(_PLAIN).split())
    return text[2:-1] if text.startswith('="') and text.endswith('"') else text.strip("'\"")


def is_blank(text: str) -> bool:
    return text.lower() in _BLANKS


@lru_cache(maxsize=4096)
def age_in(text: str) -> int | None:
    if match := _AGE.fullmatch(text):
        age: Fraction | None = Fraction(match[1])
    elif match := _ONE_YEAR.fullmatch(text):
        age = Fraction(match[1]) if int(match[2]) == int(match[1]) + 1 else None
    else:
        age = next(iter(readings(text).values()), None) if "e" in text.lower() else None
    return int(age) if age is not None and age.denominator == 1 and 0 <= age <= _OLDEST else None


def is_number(text: str) -> bool:
    return bool(readings(text))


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


def words(text: str) -> list[str]:
    """Lower-case words without accents or plural s, so that q(x), q_x and QX are one word."""
    text = "".join(c for c in unicodedata.normalize("NFKD", text.casefold()) if not unicodedata.combining(c))
    text = re.sub(r"(?<![a-z])([a-zμ])(?: ?\( ?([xy]) ?\)|[_ ]\{?([xy])\b\}?)", r"\1\2\3", text)
    found = re.findall(r"[^\W\d_]+|\d+", re.sub(r"\bnon[- _]", "non", text))
    return [word.removesuffix("s") if len(word) > 3 else word for word in found]
