"""What a column's heading says: age, q, l or something else, in what unit, and at what select duration."""

import re
from enum import Enum

from symbolic_pensions.tables.readers.cells import words


class Kind(Enum):
    """What a column holds. Where a table gives several of q, l and p, the first of them is read."""

    Q = "q"
    L = "l"
    P = "p"
    UNNAMED = "unnamed"  # "Male", "2021": rates, unless the values say otherwise
    KEY = "key"  # tells tables apart: year, sex
    OTHER = "other"


_AGE = {"age", "x", "alter", "altersjahr", "lebensalter", "edad", "eta", "idade", "leeftijd", "alder"}
_BESIDE_AGE = re.compile(
    r"y|in|at|of|year|yrs?|jahren?|exacte?|attained|issue|entry|select|selection|last|nearest|next|birthday"
    r"|a[ln]b|vollendete|completed|single|group|interval|to|[a-n]|\d"
)
_SYMBOLS = {Kind.Q: "n?q[xy]?", Kind.L: "l[xy]?", Kind.P: "n?p[xy]?"}
_OTHER_SYMBOL = re.compile(r"n?[acdemnrstμ]x|e[oy]x?|mux?|μ")
_PHRASES = {
    Kind.OTHER: r"expecta|lebenserwartung|exposure|exposed|central|\bforce\b|person year|improvement"
    r"|^(number (of )?)?(death|dying)$|^(survival|population|count|note|comment|index|id|row|no)$",
    Kind.Q: r"(death|mortality) prob|prob\w* of (death|dying)|sterbewahrsch|quotient",
    Kind.P: r"survival prob|prob\w* of surviv|uberlebenswahrsch",
    Kind.L: r"survivor|surviving|\blive\b|\bliving\b|\balive\b|uberlebende|survivant",
    Kind.KEY: r"^(calendar )?(year|jahr|annee|period|cohort|sex|gender|geschlecht|sexe|country|region)$",
}
_SEX = re.compile(r"(fe)?male|(wo)?m[ae]n|mannlich|weiblich|manner|frauen|homme|femme|[mf]")
_POWER = r"(1(?:[,. ']?0){2,6})(?![\d])"
_PER = re.compile(rf"(?:\b(?:per|pro|je|pour|por)|(?<![a-z])x|[×*/]) ?{_POWER}")
_TIMES_Q = re.compile(rf"(?<![\d.]){_POWER} ?[x×*·]? ?q|q[ (]?x?\)? +\(?{_POWER}\)?$")
_EXPONENT = re.compile(r"10 ?(?:\^|\*\*)? ?([2-6]) ?[x×*·]? ?q|[x×*] ?10 ?(?:\^|\*\*)? ?([2-6])\b")
_NAMED_UNITS = {
    1000: r"‰|per[ -]?mill?e?\b|promille|pour mille|thousand",
    100: r"(?<![\d ]) ?%|^%|per[ -]?cent|prozent|(?<![a-z])pct\b",
}


def is_age_heading(text: str) -> bool:
    found = words(text) if len(text) < 60 else []
    return bool(_AGE & set(found)) and all(word in _AGE or _BESIDE_AGE.fullmatch(word) for word in found)


def kind_of(heading: str) -> Kind:
    found = words(heading)
    # "Q1" is a quarter or a quartile.
    if re.search(r"\bq\d\b", heading.lower()):
        return Kind.UNNAMED
    for kind, symbol in _SYMBOLS.items():
        if any(re.fullmatch(symbol, word) for word in found):
            return kind
    if any(map(_OTHER_SYMBOL.fullmatch, found)):
        return Kind.OTHER
    return next(
        (kind for kind, phrase in _PHRASES.items() if re.search(phrase, " ".join(found))), Kind.UNNAMED
    )


def sexes_in(text: str) -> set[str]:
    return set(filter(_SEX.fullmatch, words(text)))


def unit_of(text: str) -> int | None:
    """1000 for "1000 qx" or "per mille", 100 for percent. A figure such as "2.3 percent" names no unit."""
    text = text.lower().replace("_", " ")
    if match := _PER.search(text) or _TIMES_Q.search(text):
        return int(re.sub(r"\D", "", match[match.lastindex or 1]))
    if match := _EXPONENT.search(text):
        return int(10 ** int(match[1] or match[2]))
    text = re.sub(r"(?<![\d])\d{1,3} ?(%|per ?cent)", "", text)
    return next((unit for unit, pattern in _NAMED_UNITS.items() if re.search(pattern, text)), None)


def duration_of(heading: str) -> float | None:
    """The select duration that a heading names, which is infinite for the ultimate column."""
    text = heading.lower().replace(" ", "").replace("_", "")
    if re.search(r"\bult(imate)?\b", heading.lower()) or re.search(r"dur[a-z.]*\d+\+|q\(?x\+\d", text):
        return float("inf")
    if match := re.search(r"dur[a-z.]*(\d+)|q\(?\[x(?:-\d+)?\](?:\+(\d+))?", text):
        return int(match[1] or match[2] or 0)
    return None
