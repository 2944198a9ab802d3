"""What a heading or a title says: age, service, q, l or something else, in what unit, for what duration."""

import re
from enum import Enum
from functools import lru_cache

from symbolic_pensions.tables.readers.cells import Span, span_in, words


class Kind(Enum):
    """What a column holds. Where a table gives several of q, l and p, the first of them is read."""

    Q = "q"
    L = "l"
    P = "p"
    UNNAMED = "unnamed"  # "Male", "2021": rates, unless the values say otherwise
    SCALE = "scale"  # yearly rates of mortality improvement
    FACTORS = "factors"  # or other figures that could be mistaken for rates
    KEY = "key"  # tells tables apart: year, sex
    OTHER = "other"


ULTIMATE = Span(None, None)

_AGE = re.compile(r"agex?|x|a[ln]b|(lebens)?alter|altersjahr|edad|eta|idade|leeftijd|alder")
_BESIDE_AGE = re.compile(
    r"y|in|at|of|year|yrs?|jahren?|exacte?|att(ained)?|issue|entry|hire|select|selection|last|nearest|next"
    r"|birthday|vollendete|completed|single|group|band|range|interval|to|[a-n]|\d"
)
_SERVICE = re.compile(
    r"service|serv|svc|yos|dur|duration|duree|tenure|seniority|employ(ed|ment)|membership|participation"
    r"|dienst(jahre?|zeit|alter|jaren)|anciennete|antiguedad|anzianita|servicio|servico|servizio"
)
_YEARS_SINCE = re.compile(r"\b(policy|select|contract) (year|yr)|\b(year|yr)s? (since|from|after|worked)")
_BESIDE_SERVICE = re.compile(
    r"years?|yrs?|of|in|since|from|after|worked|hire|entry|issue|policy|select|contract|plan|length|completed?"
    r"|credited|vesting|eligibility|pensionable|past|total|band|group|range|annee|ano|anni|d[ei]?|[knst]"
)
_SYMBOLS = {Kind.Q: "n?q[xy]?", Kind.L: "l[xy]?", Kind.P: "n?p[xy]?"}
_OTHER_SYMBOL = re.compile(r"n?[acdemnrstμ]x|e[oy]x?|mux?|μ")
_PHRASES = {
    Kind.OTHER: r"expecta|lebenserwartung|exposure|exposed|central|\bforce\b|person year"
    r"|^(number (of )?)?(death|dying)$|^(survival|population|count|note|comment|index|id|row|no)$"
    r"|^(annual )?(salary|pay|member|headcount)$",
    Kind.Q: r"(death|mortality) prob|prob\w* of (death|dying)|sterbewahrsch|quotient",
    Kind.P: r"survival prob|prob\w* of surviv|uberlebenswahrsch",
    Kind.L: r"survivor|surviving|\blive\b|\bliving\b|\balive\b|uberlebende|survivant",
    Kind.KEY: r"^(calendar )?(year|jahr|annee|period|cohort|sex|gender|geschlecht|sexe|country|region)$",
}
_SEX = r"(?:(?:fe)?male|(?:wo)?m[ae]n|mannlich|weiblich|manner|frauen|homme|femme|[mf])"
_DECREMENT = r"withdraw|terminat|lapse|turnover|retire|disab|accident|remarr|incidence|surrender"
# The first phrase decides: "Mortality rates with scale AA" are rates, and "Scale AA for q" is a scale.
_SUBJECTS = {
    Kind.SCALE: r"improvement|(projection|reduction) scale|scale (aa|bb|[a-z])\b|mp (19|20)\d\d|verbesserung"
    r"|amelioration|mejora|reduction in mortality|mortality reduction",
    Kind.FACTORS: r"factor\b|\w*faktor|facteur|multiplier|ratio\b|claim cost|\w*anteil\b|weight\b|trend"
    r"|(salary|pay|merit) (scale|increase|growth)|central (death |mortality )?rate|force of mortality"
    r"|death rate (period|cohort) \d",
    Kind.Q: r"(with|without|mit|ohne|before|after|including|no)\b"
    rf"|(n?q[xy]?|projected|(mortality|death|life|({_DECREMENT})\w*) (rate|table|prob\w*))\b"
    r"(?! (mortality )?(improvement|projection scale|(\w+ )?factor|multiplier))",
}
_SUBJECT = re.compile("|".join(rf"\b(?P<{kind.name}>{phrase})" for kind, phrase in _SUBJECTS.items()))
_SCALE_NAME = re.compile(rf"({_SEX} )?(scale|aa|bb|g 2|mp|mi) ?([xy]|{_SEX})?")
_YEAR = re.compile(
    rf"(?:(?:{_SEX}|calendar|year|yr|jahr|annee|[xy]) )*((?:19|20|21)\d\d)(?: 0)?"
    rf"(?: (?:{_SEX}|and|or|later|after|beyond|over|onward|thereafter))*"
)
_ENTRY = r"(?:(?:entry|hire|issue) age|age at (?:entry|hire|issue)|ea)"
_POWER = r"(1(?:[,. ']?0){2,6})(?![\d])"
_PER = re.compile(rf"(?:\b(?:per|pro|je|pour|por)|(?<![a-z])x|[×*/]) ?{_POWER}")
_TIMES_Q = re.compile(rf"(?<![\d.]){_POWER} ?[x×*·]? ?q|q[ (]?x?\)? +\(?{_POWER}\)?$")
_EXPONENT = re.compile(r"10 ?(?:\^|\*\*)? ?([2-6]) ?[x×*·]? ?q|[x×*] ?10 ?(?:\^|\*\*)? ?([2-6])\b")
_NAMED_UNITS = {
    1000: r"‰|per[ -]?mill?e?\b|promille|pour mille|thousand",
    100: r"(?<![\d ]) ?%|^%|per[ -]?cent|prozent|(?<![a-z])pct\b",
}


def is_age_heading(text: str) -> bool:
    found = words(text) if len(text) < 60 else ()
    ages = [word for word in found if _AGE.fullmatch(word)]
    # The x of G2x or F(x) is a subscript.
    if not ages or (set(ages) == {"x"} and re.fullmatch("[a-n]", found[0])):
        return False
    return all(word in ages or _BESIDE_AGE.fullmatch(word) for word in found)


def is_entry_age_heading(text: str) -> bool:
    return bool(re.search(rf"\b{_ENTRY}\b", _plain(text)))


def is_service_heading(text: str) -> bool:
    """Whether it heads years of service or policy years, and not rates such as "Service retirement"."""
    return (
        len(text) < 60
        and mentions_service(text)
        and all(_SERVICE.fullmatch(word) or _BESIDE_SERVICE.fullmatch(word) for word in words(text))
    )


def mentions_service(text: str) -> bool:
    return any(map(_SERVICE.fullmatch, words(text))) or bool(_YEARS_SINCE.search(_plain(text)))


def mentions_decrement(text: str) -> bool:
    """Whether it names a cause of leaving other than death."""
    return bool(re.search(_DECREMENT, text.lower()))


@lru_cache(maxsize=4096)
def kind_of(heading: str) -> Kind:
    found = words(heading)
    if _SCALE_NAME.fullmatch(_plain(heading)):
        return Kind.SCALE
    if (subject := subject_of(heading)) in (Kind.SCALE, Kind.FACTORS):
        return subject
    # "Q1" is a quarter or a quartile.
    if re.search(r"\bq\d\b", heading.lower()):
        return Kind.UNNAMED
    for kind, symbol in _SYMBOLS.items():
        if any(re.fullmatch(symbol, word) for word in found):
            return kind
    if any(map(_OTHER_SYMBOL.fullmatch, found)):
        return Kind.OTHER
    return next(
        (kind for kind, phrase in _PHRASES.items() if re.search(phrase, _plain(heading))), Kind.UNNAMED
    )


def subject_of(title: str) -> Kind | None:
    """Whether a title announces rates, a scale or factors. "Improvement: none" is a remark, and does not."""
    label, _, rest = title.partition(":")
    match = _SUBJECT.search(_plain(title))
    if not match or (rest and _SUBJECT.search(_plain(label)) and not re.search(r"\d", label)):
        return None
    return next(kind for kind in _SUBJECTS if match[kind.name])


def sexes_in(text: str) -> frozenset[str]:
    return frozenset(word for word in words(text) if re.fullmatch(_SEX, word))


def year_of(heading: str) -> int | None:
    """The calendar year of a heading such as "2030", "2032+" or "Year 2030", but not "MP-2021"."""
    match = _YEAR.fullmatch(_plain(heading))
    return int(match[1]) if match else None


def entry_age_of(heading: str) -> int | None:
    match = re.search(rf"\b{_ENTRY}(?: [xy])? (\d\d?)\b(?! \d)", _plain(heading))
    return int(match[1]) if match else None


def unit_of(text: str) -> int | None:
    """1000 for "1000 qx" or "per mille", 100 for percent. A figure such as "2.3 percent" names no unit."""
    text = text.lower().replace("_", " ")
    if match := _PER.search(text) or _TIMES_Q.search(text):
        return int(re.sub(r"\D", "", match[match.lastindex or 1]))
    if match := _EXPONENT.search(text):
        return int(10 ** int(match[1] or match[2]))
    text = re.sub(r"(?<![\d])\d{1,3} ?(%|per ?cent)", "", text)
    return next((unit for unit, pattern in _NAMED_UNITS.items() if re.search(pattern, text)), None)


def duration_of(headings: tuple[str, ...]) -> Span | None:
    """The select durations or years of service that a column is for. The ultimate column's have no end."""
    heading = " ".join(headings).lower()
    text = heading.replace(" ", "").replace("_", "")
    if re.search(r"\bult(imate)?\b", heading) or re.search(r"dur[a-z.]*\d+\+|q\(?x\+\d", text):
        return ULTIMATE
    for upper, own in zip(("", *headings), headings, strict=False):
        # "Service 0-4", "5+ years of service", or "5" under "Service".
        unit = rf"(?i)(?:(?:years?|yrs?)[ _]of[ _])?(?:{_SERVICE.pattern}|policy[ _]year)s?(?![a-z])"
        rest, named = re.subn(unit, "", own)
        if (named or is_service_heading(upper)) and (span := span_in(rest.strip(" _.:="))):
            return ULTIMATE if span.last is None else span
    if match := re.search(r"dur[a-z.]*(\d+)|q\(?\[x(?:-\d+)?\](?:\+(\d+))?", text):
        duration = int(match[1] or match[2] or 0)
        return Span(duration, duration)
    return None


def _plain(text: str) -> str:
    return " ".join(words(text))
