"""Which function each --table of `eval` stands for."""

import re
from collections.abc import Collection, Sequence
from typing import Any

from sympy import Dummy, Lambda

from symbolic_pensions.actuarial.laws import Law, parse_law
from symbolic_pensions.parser.grammar import spelt
from symbolic_pensions.tables.life import LifeTable
from symbolic_pensions.tables.readers import read_table

FUNCTIONS = ("l", "q", "p", "d", "mu")
# One of the functions with a mark, as in lT, qw or mu_m. A word such as "pensioners" is not one.
_MARKED = re.compile(rf"({'|'.join(FUNCTIONS)})(\w?|[_A-Z0-9]\w*)")


def table_functions(
    tables: Sequence[str], columns: Sequence[str], ages: Sequence[str], close: bool, fractional: str
) -> dict[str, Any]:
    """By name, the tables' functions. `lT=SOURCE` gives lT, and qT, pT, dT and muT if nothing else does."""
    sources = _by_name(tables, "--table", "l")
    column, age = _by_table(columns, "--column", sources), _by_table(ages, "--selected-at", sources)
    if not all(map(str.isdecimal, age.values())):
        raise ValueError(f"--selected-at takes a whole age, not {', '.join(ages)}")
    named: dict[str, Any] = {}
    related: dict[str, Any] = {}
    for name, source in sources.items():
        table = _table_or_law(source, column.get(name), age.get(name), close, fractional)
        marked = _MARKED.fullmatch(name)
        named[name] = getattr(table, marked[1] if marked else "l")
        if marked:
            related = {function + marked[2]: getattr(table, function) for function in FUNCTIONS} | related
    return related | named


def _table_or_law(
    source: str, column: str | None, age: str | None, close: bool, fractional: str
) -> LifeTable | Law:
    if (law := parse_law(source)) is None:
        selected_at = int(age) if age else None
        return read_table(source, column, close=close, fractional=fractional, selected_at=selected_at)
    if column or close or age:
        raise ValueError(f"{source} is a law: --column, --close and --selected-at are for tables")
    return law


def implied_by(l: Any) -> dict[str, Lambda]:
    """The other functions of a law that is given as a formula for `l`."""
    x = Dummy("x", real=True)
    p = l(x + 1) / l(x)
    formulas = {"p": p, "q": 1 - p, "d": l(x) - l(x + 1), "mu": -l(x).diff(x) / l(x)}
    return {name: Lambda(x, formula) for name, formula in formulas.items()}


def _by_table(values: Sequence[str], option: str, sources: Collection[str]) -> dict[str, str]:
    """A value with no name is for the only table, or else for l."""
    found = _by_name(values, option, next(iter(sources)) if len(sources) == 1 else "l")
    if strays := [name for name in found if name not in sources]:
        raise ValueError(f"there is a {option} for {strays[0]}, but no --table for it")
    return found


def _by_name(values: Sequence[str], option: str, default: str) -> dict[str, str]:
    found = {}
    for value in values:
        match = re.fullmatch(r"([^\W\d]\w*)=(.*)", value)
        name = spelt(match[1]) if match else default
        if name in found:
            raise ValueError(f"{option} is given twice for {name}; name each function, as in {option} lT=...")
        found[name] = match[2] if match else value
    return found
