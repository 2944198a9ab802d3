"""Spot checks: a statement evaluated as written at seeded points, on a Makeham law and on real tables."""

from collections.abc import Iterator, Mapping, Sequence, Sized
from dataclasses import dataclass, field, replace
from enum import StrEnum
from functools import cache
from itertools import chain, islice
from math import inf
from typing import Any

import mpmath
import numpy as np
from sympy import Basic, Expr, Float, Integral, Lambda, Limit, Rational, Sum, Symbol, oo, sympify

from symbolic_pensions.actuarial.laws import makeham
from symbolic_pensions.kernel.syntax import Kind, kind_of, substitute, unfold
from symbolic_pensions.witness.bounds.translation import UNIT
from symbolic_pensions.witness.case import Case
from symbolic_pensions.witness.clauses import Clause, clauses, functions_in, relation
from symbolic_pensions.witness.evaluate import FAILURES
from symbolic_pensions.witness.failure import Failure, failure, scan_claim, worst_point
from symbolic_pensions.witness.margins import TOLERANCE, Scan, is_strict
from symbolic_pensions.witness.numbers import Sampling
from symbolic_pensions.witness.precise import COMPARE, sides
from symbolic_pensions.witness.search import FIRST_RANDOM_PLAN, NATURAL_PLAN, Problem, Search

_POINTS = 2  # on each basis
_BREAKS = 6  # further points for each function that may have one
_TRIES = 40
_RANDOM_PLANS = 6  # other ways to solve the equations, if the natural one gives no point
_DIGITS = 15
_AGREEMENT = 1e-4
_COLUMNS = ("l", "q", "p", "d", "mu")
_TABLES = {"life": ("soa:818", "1971 GAM male (SOA 818)"), "service": ("soa:1926", "Sarason T-1 (SOA 1926)")}
# The Standard Ultimate Life Table of the Society of Actuaries, and the same with withdrawals.
_LAWS = {"life": (0.00022, 2.7e-6, 1.124), "service": (0.03022, 2.7e-6, 1.124)}
_BY_NAME = {"l": "life", "q": "life.q", "p": "life.p", "mu": "life.mu"}
_BY_NAME |= {"lT": "service", "qT": "service.q", "pT": "service.p"}


@dataclass(frozen=True)
class Hints:
    """What a derivation may say about where to check. Entries that a statement does not use are ignored.

    `values` gives a symbol a number, a list of numbers or a formula. `functions` gives a function a Lambda.
    `tables` says which table plays a function: "life" or "service", and a column as in "life.q".
    """

    values: Mapping[Symbol, Any] = field(default_factory=dict)
    functions: Mapping[Any, Lambda] = field(default_factory=dict)
    tables: Mapping[Any, str] = field(default_factory=dict)

    def __post_init__(self) -> None:
        for function, role in self.tables.items():
            table, column = _table_and_column(role)
            if table not in _TABLES or column not in _COLUMNS:
                raise ValueError(
                    f"{function} cannot be played by {role!r}: name 'life' or 'service', "
                    f"with a column ({', '.join(_COLUMNS)}) as in 'life.q'"
                )
        for function, value in self.functions.items():
            if not isinstance(value, Lambda):
                raise TypeError(f"the hint for {function} must be a sympy Lambda, not {value!r}")

    def __or__(self, other: "Hints") -> "Hints":
        functions = {f: value for f, value in self.functions.items() if f not in other.tables}
        return Hints(
            {**self.values, **other.values}, {**functions, **other.functions}, {**self.tables, **other.tables}
        )


class Status(StrEnum):
    PASSED = "passed"
    FAILED = "failed"
    NOT_CHECKED = "not checked"


@dataclass(frozen=True)
class SpotCheck:
    """The outcome. `detail` is the failing point, or why a check could not be made."""

    status: Status
    on: tuple[str, ...] = ()
    points: int = 0
    detail: str = ""

    def __str__(self) -> str:
        if self.status is Status.NOT_CHECKED:
            return f"not spot-checked: {self.detail}"
        on = " and ".join([", ".join(self.on[:-1]), self.on[-1]] if len(self.on) > 1 else self.on)
        if self.status is Status.FAILED:
            return f"spot check failed on {on}: {self.detail}"
        return f"spot-checked at {self.points} point{'s' * (self.points != 1)} on {on}"


def spot_check(
    claim: Basic, given: Sequence[Basic] = (), hints: Hints | None = None, tables: bool = True
) -> SpotCheck:
    """Evaluate `claim` at points that meet `given`. Without `tables`, only smooth functions are used."""
    hints = hints or Hints()
    try:
        problem = _problem(claim, given, hints)
    except FAILURES as error:
        return SpotCheck(Status.NOT_CHECKED, detail=str(error))
    arities = functions_in(part for clause in (*problem.facts, *problem.claims) for part in clause.parts)
    roles = {
        function: _table_and_column(role)
        for function, arity in arities.items()
        if (role := hints.tables.get(function) or _role_by_name(function, arity))
    }
    if any(kind_of(function) is not Kind.SMOOTH for function in arities):
        return _with_breaks(problem, roles, tables)
    if not roles:
        return _check(problem, "smooth functions" if arities else "numbers")
    on_law = _check(_played(problem, roles, _law), "a Makeham law")
    if on_law.status is Status.NOT_CHECKED:
        return _check(problem, "smooth functions")
    return (
        _together(on_law, _on_tables(problem, roles)) if tables and on_law.status is Status.PASSED else on_law
    )


def _with_breaks(problem: Problem, roles: Mapping[Any, tuple[str, str]], tables: bool) -> SpotCheck:
    """On functions of the declared kinds, and on a law and real tables as far as they meet the hypotheses."""
    on_law = _check(_played(problem, roles, _law), "a Makeham law") if roles else None
    # One pass in mpmath is enough, and a law's tail is much the quicker to sum.
    in_mpmath = on_law is None or on_law.status is not Status.PASSED
    check = _check(problem, "functions with breaks", has_breaks=True, in_mpmath=in_mpmath)
    if on_law:
        check = _together(check, on_law)
    return _together(check, _on_tables(problem, roles)) if roles and tables else check


def _on_tables(problem: Problem, roles: Mapping[Any, tuple[str, str]]) -> SpotCheck:
    names = tuple(name for key, (_, name) in _TABLES.items() if key in {table for table, _ in roles.values()})
    check = _check(_played(problem, roles, _table), *names, is_smooth=False)
    is_unchecked = check.status is Status.NOT_CHECKED
    return replace(check, detail=f"not on real tables: {check.detail}") if is_unchecked else check


def _together(one: SpotCheck, other: SpotCheck) -> SpotCheck:
    if failed := [check for check in (one, other) if check.status is Status.FAILED]:
        return failed[0]
    if Status.PASSED not in (one.status, other.status):
        return one
    return SpotCheck(Status.PASSED, one.on + other.on, one.points + other.points, other.detail or one.detail)


def _table_and_column(role: str) -> tuple[str, str]:
    table, _, column = role.partition(".")
    return table, column or "l"


def _role_by_name(function: Any, arity: int) -> str | None:
    if arity != 1:
        return None
    value = function(Symbol("x", real=True))
    if kind_of(function) is Kind.LIFE_TABLE:
        return "service" if function.__name__ == "lT" else "life"
    return None if value.is_integer or value.is_nonpositive else _BY_NAME.get(function.__name__)


@cache
def _law(role: str) -> Any:
    return makeham(*_LAWS[role])


@cache
def _table(role: str) -> Any:
    from symbolic_pensions.tables.readers import read_table

    return read_table(_TABLES[role][0])


@cache
def _column(source: Any, table: str, column: str) -> Any:
    return getattr(source(table), column)


def _played(problem: Problem, roles: Mapping[Any, tuple[str, str]], source: Any) -> Problem:
    return replace(problem, pinned={function: _column(source, *role) for function, role in roles.items()})


def _problem(claim: Basic, given: Sequence[Basic], hints: Hints) -> Problem:
    functions = {function: unfold(value) for function, value in hints.functions.items()}
    statements = [unfold(sympify(statement)) for statement in (claim, *given)]
    for _ in functions:  # a hint may use a function that has a hint of its own
        if not set(functions) & set(functions_in(statements)):
            break
        statements = [substitute(statement, functions) for statement in statements]
    facts, claims = clauses(*statements[1:]), clauses(statements[0])
    used = {symbol for clause in (*facts, *claims) for symbol in clause.symbols}
    choices = {}
    for symbol, hint in hints.values.items():
        values = [
            sympify(value, strict=True) for value in (hint if isinstance(hint, list | tuple) else [hint])
        ]
        if all(value.is_Number for value in values):
            choices[symbol] = [Rational(str(value)) for value in values]
        elif symbol in used:
            facts = clauses(substitute(unfold(relation(symbol, "==", values[0])), functions)) + facts
    return Problem(facts, claims, choices, signs_everywhere=False)


def _check(
    problem: Problem, *on: str, is_smooth: bool = True, has_breaks: bool = False, in_mpmath: bool = True
) -> SpotCheck:
    """Check at plausible points in floats. On smooth functions, check in mpmath and at awkward points too."""
    seen: list[Case] = []
    reasons = []
    try:
        for search, case in chain(_cases(problem, seen, is_smooth), _breaking(problem) if has_breaks else ()):
            try:
                scans = [scan_claim(case, claim) for claim in search.claims]
                if failed := _failed(problem, search, case, scans):
                    return SpotCheck(Status.FAILED, on, len(seen) + 1, failed)
                precisely = in_mpmath and is_smooth and not seen and not _is_costly(search)
                _require_holding(case, scans, precisely)
                seen.append(case)
            except FAILURES as error:
                reasons.append(str(error))
    except FAILURES as error:
        reasons.append(str(error))
    if seen:
        return SpotCheck(Status.PASSED, on, len(seen))
    return SpotCheck(Status.NOT_CHECKED, detail=(*reasons, "found no point that meets the hypotheses")[0])


def _cases(problem: Problem, seen: Sized, awkward: bool) -> Iterator[tuple[Search, Case]]:
    """Cases until enough have been `seen`, under the first plan that gives any."""
    for variant in (NATURAL_PLAN, *range(FIRST_RANDOM_PLAN, FIRST_RANDOM_PLAN + _RANDOM_PLANS)):
        search = Search(problem, variant)
        if problem.pinned and not set(problem.pinned) & set(search.arities):
            continue
        for case in islice(search.cases(Sampling.GENERIC, _TRIES, inf), 2 * _POINTS):
            yield search, case
            if len(seen) == (1 if _is_costly(search) else _POINTS):
                break
        if awkward and not _is_costly(search):
            is_cheap = not any(
                option.has(Integral, oo) for claim in search.claims for option in claim.options
            )
            yield from ((search, case) for case in search.cases(Sampling.AWKWARD, 4 if is_cheap else 1, inf))
        if seen:
            return


def _breaking(problem: Problem) -> Iterator[tuple[Search, Case]]:
    """Cases in which a table ends, or a function jumps or bends, at a point that the statement uses."""
    search = Search(problem)
    for function, formulas in search.edge_shapes.items():
        for formula in formulas[:_BREAKS] if kind_of(function) is not Kind.SMOOTH else ():
            yield from (
                (search, case) for case in search.cases(Sampling.GENERIC, 1, inf, {function: formula})
            )


def _is_costly(search: Search) -> bool:
    """Whether a claim has an integral under a limit, or ranges nested too deeply for mpmath to be quick."""
    options = [option for claim in search.claims for option in claim.options]
    limits = [limit for option in options for limit in option.atoms(Limit)]
    totals = [total for option in options for total in option.atoms(Integral, Sum)]
    return any(limit.has(Integral) for limit in limits) or any(_depth(total) > 2 for total in totals)


def _depth(total: Basic) -> int:
    """The number of integrals that vary one inside another. An infinite range counts twice."""
    body, limits = total.args[0], total.args[-1]
    inner = [_depth(part) for part in body.atoms(Integral, Sum) if limits[0] in part.free_symbols]
    return (2 if limits.has(oo, -oo) else isinstance(total, Integral)) + max(inner, default=0)


def _failed(problem: Problem, search: Search, case: Case, scans: Sequence[Scan]) -> str:
    for claim, scan in zip(problem.claims, scans, strict=True):
        if (row := worst_point(scan)) is None:
            continue
        found = (
            _in_digits(case, scan, row)
            if case.tables
            else failure(case, claim, scan, row) or _in_digits(case, scan, row)
        )
        if found and search.surely_meets_hypotheses(case):
            example = found.counterexample(case)
            values = [f"{symbol} = {value}" for symbol, value in example.values.items()]
            values += [f"{f(*value.variables)} = {value.expr}" for f, value in example.functions.items()]
            return f"the sides are {found.lhs} and {found.rhs}" + f" at {', '.join(values)}" * bool(values)
    return ""


def _in_digits(case: Case, scan: Scan, row: int) -> Failure | None:
    """A failure on which floats and mpmath agree. It is no proof, but enough to doubt a theorem."""
    point, found = scan.point(row), []
    for option, reading in zip(scan.clause.put(point).options, scan.readings, strict=True):
        found.append(sides(case, option, {**case.numbers(_DIGITS), UNIT: 1}, _DIGITS))
        gap = found[-1].gap
        if not reading.margin[row] < -TOLERANCE or not abs(gap - reading.gap[row]) < _AGREEMENT * abs(gap):
            return None
    return Failure(point, Float(found[0].lhs, 12), Float(found[0].rhs, 12))


def _require_holding(case: Case, scans: Sequence[Scan], precisely: bool) -> None:
    """Raise ValueError unless this point is evidence for the claim."""
    for scan in scans:
        if not scan.size:
            raise ValueError("the claim's range is empty at the points found")
        if np.isnan(scan.margin).any():
            raise ValueError("the claim is undefined at the points found")
        rows = {*np.flatnonzero(~scan.holds), *([scan.size // 2] if precisely else [])}
        if not all(_holds_precisely(case, scan.clause, scan.point(row)) for row in sorted(rows)):
            raise ValueError("rounding leaves the claim in doubt at the points found")


def _holds_precisely(case: Case, claim: Clause, point: Mapping[Symbol, Expr]) -> bool:
    for option in claim.put(point).options:
        # A strict inequality may hold by less than the first precision can see.
        for digits in (_DIGITS, 3 * _DIGITS)[: 1 + is_strict(option)]:
            gap = sides(case, option, {**case.numbers(digits), UNIT: 1}, digits).gap
            if option.rel_op == "==" and 0 in option.args and abs(gap) < TOLERANCE:
                return True
            if not mpmath.isnan(gap) and COMPARE[option.rel_op](gap, 0):
                return True
    return False
