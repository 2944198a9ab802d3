"""Which function each --table of `eval` stands for."""

import re
from collections.abc import Collection, Sequence
from typing import Any

from sympy import Dummy, Lambda

from symbolic_pensions.actuarial.laws import Law, parse_law, sult
from symbolic_pensions.commands.basis import Basis, flag
from symbolic_pensions.parser.grammar import spelt
from symbolic_pensions.tables.life import LifeTable
from symbolic_pensions.tables.readers import read_select_table
from symbolic_pensions.tables.select import SelectTable
from symbolic_pensions.tables.sult import is_sult

FUNCTIONS = ("l", "q", "p", "d", "mu")
BY_SELECTION = "l by age at selection"  # a key that no typed name can be
_YEARS = ("base_year", "born", "year")
# One of the functions with a mark, as in lT, qw or mu_m. A word such as "pensioners" is not one.
_MARKED = re.compile(rf"({'|'.join(FUNCTIONS)})(\w?|[_A-Z0-9]\w*)")


def table_functions(
    tables: Sequence[str],
    columns: Sequence[str],
    ages: Sequence[str],
    close: bool,
    fractional: str,
    interpolate: bool = False,
    has_select_lives: bool = False,
    **more: Sequence[str] | None,
) -> dict[str, Any]:
    """By name, the tables' functions. `lT=SOURCE` gives lT, and qT, pT, dT and muT if nothing else does.

    With select lives, l is the ultimate part of its table.
    `more` holds the values of further options, under the names that `Basis` gives them.
    """
    sources = _by_name(tables, "--table", "l")
    given = {"column": columns, "selected_at": ages, **more}
    options = {
        option: _by_table(values or (), flag(option), sources)
        for option, values in given.items()
        if option not in _YEARS
    }
    # A year with no table's name is for each improved table that has none of its own.
    for option in _YEARS:
        years = _by_name(given.get(option) or (), flag(option), "")
        shared = dict.fromkeys(options.get("improvement") or sources, years.pop("")) if "" in years else {}
        options[option] = shared | _for_sources(years, flag(option), sources)
    named: dict[str, Any] = {}
    related: dict[str, Any] = {}
    for name, source in sources.items():
        settings = {option: values[name] for option, values in options.items() if name in values}
        if name == "l" and has_select_lives:
            select = _select_table(
                source, settings, close=close, fractional=fractional, interpolate=interpolate
            )
            named |= {name: select.ultimate.l, BY_SELECTION: select.at}
            continue
        table = _table_or_law(source, settings, close, fractional, interpolate)
        marked = _MARKED.fullmatch(name)
        named[name] = getattr(table, marked[1] if marked else "l")
        if marked:
            related = {function + marked[2]: getattr(table, function) for function in FUNCTIONS} | related
    return related | named


def _select_table(source: str, settings: dict[str, str], **options: Any) -> SelectTable:
    if is_sult(source) or parse_law(source):
        raise ValueError(f"{source} has no select rates")
    if flags := [flag(option) for option in settings if option != "column"]:
        raise ValueError(f"{flags[0]} does not go with a select life; use --selected-at and a plain age")
    return read_select_table(source, settings.get("column"), **options)


def _table_or_law(
    source: str, settings: dict[str, str], close: bool, fractional: str, interpolate: bool
) -> LifeTable | Law:
    if is_sult(source) and not settings:
        return sult()
    if (law := parse_law(source)) is None:
        return Basis(source, close, fractional, interpolate, **settings).table()
    if flags := [*map(flag, settings), *["--close"] * close]:
        raise ValueError(f"{source} is a law: {flags[0]} is for tables")
    return law


def implied_by(l: Any) -> dict[str, Lambda]:
    """The other functions of a law that is given as a formula for `l`."""
    x = Dummy("x", real=True)
    p = l(x + 1) / l(x)
    formulas = {"p": p, "q": 1 - p, "d": l(x) - l(x + 1), "mu": -l(x).diff(x) / l(x)}
    return {name: Lambda(x, formula) for name, formula in formulas.items()}


def _by_table(values: Sequence[str], option: str, sources: Collection[str]) -> dict[str, str]:
    """A value with no name is for the only table, or else for l."""
    default = next(iter(sources)) if len(sources) == 1 else "l"
    return _for_sources(_by_name(values, option, default), option, sources)


def _for_sources(found: dict[str, str], option: str, sources: Collection[str]) -> dict[str, str]:
    if strays := [name for name in found if name not in sources]:
        raise ValueError(f"there is a {option} for {strays[0]}, but no --table for it")
    return found


def _by_name(values: Sequence[str], option: str, default: str) -> dict[str, str]:
    found = {}
    for value in values:
        match = re.fullmatch(r"([^\W\d]\w*)=(.*)", value)
        name = spelt(match[1]) if match else default
        if name in found:
            raise ValueError(
                f"{option} is given twice for {name or 'l'}; name each function, as in {option} lT=..."
            )
        found[name] = match[2] if match else value
    return found
