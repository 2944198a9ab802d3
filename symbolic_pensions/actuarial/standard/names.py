"""The typed names: a head such as a_due, then a status, then a suffix for each keyword.

The arguments come in the same order, with any term straight after the ages: a_due_joint_mthly(x, y, n, m).
"""

import re
from collections.abc import Callable, Iterator, Mapping
from inspect import Parameter, signature
from typing import Any

from sympy import Basic, Expr, oo

from symbolic_pensions.actuarial.quantity import symbol
from symbolic_pensions.actuarial.standard import lifetimes, status
from symbolic_pensions.actuarial.standard.annuities import (
    accumulation,
    annuity,
    annuity_certain,
    life_accumulation,
)
from symbolic_pensions.actuarial.standard.columns import LETTERS, commutation
from symbolic_pensions.actuarial.standard.family import INSTALMENTS, KEYWORDS, Standard
from symbolic_pensions.actuarial.standard.insurances import insurance, pure_endowment
from symbolic_pensions.actuarial.standard.interest import (
    alpha,
    beta,
    d,
    delta,
    i,
    nominal_discount,
    nominal_interest,
    v,
)
from symbolic_pensions.actuarial.standard.mortality import (
    central_rate,
    deaths,
    density,
    distribution,
    failure,
    force,
    life_expectancy,
    survival,
    survival_function,
    survivors,
    years_lived,
)
from symbolic_pensions.actuarial.standard.premiums import premium, reserve
from symbolic_pensions.actuarial.standard.schedule import GROWTH, TIMING
from symbolic_pensions.actuarial.standard.status import AGES, Status

__all__: list[str] = []

x, y = AGES[:2]
_TERM = KEYWORDS["term"].letter

VALUES = {"i": i, "v": v, "d": d, "delta": delta, "omega": status.omega, "l": status.l, "ls": status.l_select}
VALUES |= {str(table): table for table in map(status.leavers, "123456789")}
Head = tuple[Callable[..., Any], dict[str, Any]]


def _heads() -> Iterator[tuple[str, Head]]:
    yield from {
        "i_mthly": (nominal_interest, {}),
        "d_mthly": (nominal_discount, {}),
        "alpha": (alpha, {}),
        "beta": (beta, {}),
        "alpha_oo": (alpha, {"payments_per_year": oo}),
        "beta_oo": (beta, {"payments_per_year": oo}),
        "i_oo": (nominal_interest, {"payments_per_year": oo}),
        "d_oo": (nominal_discount, {"payments_per_year": oo}),
        "l": (survivors, {}),
        "d": (deaths, {}),
        "p": (survival, {}),
        "q": (failure, {}),
        "q_ever": (failure, {"term": oo}),
        "mu": (force, {}),
        "survival": (survival_function, {}),
        "distribution": (distribution, {}),
        "density": (density, {}),
        "e": (life_expectancy, {}),
        "e_complete": (life_expectancy, {"complete": True}),
        "L": (years_lived, {}),
        "T": (years_lived, {"term": oo}),
        "m": (central_rate, {}),
        "K": (lifetimes.curtate_lifetime, {}),
        "E": (pure_endowment, {}),
    }.items()
    for letter in LETTERS:
        yield letter, (commutation, {"letter": letter})
        yield f"{letter}_bar", (commutation, {"letter": letter, "continuous": True})
    for growth, (prefix, _) in GROWTH.items():
        for timing, (suffix, _) in TIMING.items():
            options: dict[str, Any] = {"growth": growth, "timing": timing}
            yield f"{prefix}a{suffix}_certain", (annuity_certain, options | {"term": _TERM})
            yield f"{prefix}a{suffix}_perpetuity", (annuity_certain, options | {"term": oo})
            yield f"{prefix}s{suffix}_certain", (accumulation, options)
            yield f"{prefix}a{suffix}", (annuity, options)
            if not growth:
                yield f"s{suffix}", (life_accumulation, {"timing": timing})
            if timing != "due":
                yield f"{prefix}A{suffix}", (insurance, options | {"term": oo})
                yield f"{prefix}A{suffix}_term", (insurance, options | {"term": _TERM})
                yield (
                    f"{prefix}A{suffix}_endowment",
                    (insurance, options | {"term": _TERM, "endowment": True}),
                )


HEADS = dict(_heads())
STATUSES: dict[str, Status] = {
    life.word: life
    for life in (
        *(status.select(x), status.select(x, symbol("s")), status.decrement(x, "tau")),
        *(group(*AGES[:count]) for group in (status.joint, status.last_survivor) for count in (2, 3, 4)),
        *(status.reversionary(x, y), status.contingent(x, y, 1), status.contingent(x, y, 2)),
    )
}
_BY_CAUSE = {"cause": status.decrement, "single": status.single_decrement}
_SUFFIXES = {keyword.suffix: name for name, keyword in KEYWORDS.items() if keyword.suffix}
_HAS_NO_ARGUMENT = re.compile(r"_(perpetuity|oo)$")
_PRICED = re.compile(r"([PV])(_bar)?(|_.*?)(_limited)?(_instalments)?")


def members(name: str) -> list[Any]:
    """The quantities of that name, which differ in their number of arguments. Any other name has none."""
    found = list(_priced(priced) if (priced := _PRICED.fullmatch(name)) else _plain(name))
    for member in found:
        if type(member).__name__ != name:
            raise ValueError(f"{name} is written {member}")
    return found


def _plain(name: str) -> Iterator[Standard]:
    head = max((head for head in HEADS if f"{name}_".startswith(f"{head}_")), key=len, default=None)
    if head is None or name in VALUES.keys() - {"d"}:
        return
    family, keywords = HEADS[head]
    parameters = signature(family).parameters
    life, words = (
        _status(name[len(head) :].split("_")[1:])
        if "life" in parameters
        else (x, name[len(head) :].split("_")[1:])
    )
    if head == "T" and isinstance(life, status.Joint | status.LastSurvivor) and not words:
        yield lifetimes.future_lifetime(life)
        return
    if not all(_SUFFIXES.get(word) in parameters for word in words):
        return
    required = [key for key, parameter in parameters.items() if parameter.default is Parameter.empty]
    letters = {
        key: KEYWORDS[key].letter for key in (*required, *map(_SUFFIXES.get, words)) if key in KEYWORDS
    }
    keywords = letters | keywords | ({"life": life} if "life" in parameters else {})
    may_have_term = "term" in parameters and "term" not in keywords
    if not (may_have_term and "decreasing" in (keywords.get("growth") or "")):
        yield family(**keywords)
    if may_have_term:
        yield family(**keywords, term=_TERM)


def _status(words: list[str]) -> tuple[Any, list[str]]:
    if len(words) > 1 and words[0] in _BY_CAUSE:
        return _BY_CAUSE[words[0]](x, words[1]), words[2:]
    return (STATUSES[words[0]], words[1:]) if words and words[0] in STATUSES else (x, words)


def _priced(name: re.Match[str]) -> Iterator[Standard]:
    letter, continuous, benefit, limited, instalments = name.groups()
    keywords: dict[str, Any] = {"timing": "continuous" if continuous else "due"}
    keywords |= {"premium_term": KEYWORDS["premium_term"].letter} if limited else {}
    keywords |= {"payments_per_year": INSTALMENTS.letter} if instalments else {}
    keywords |= {"duration": KEYWORDS["duration"].letter} if letter == "V" else {}
    for contract in list(_plain(benefit[1:])) or _plain(f"A{benefit}"):
        if contract.family in (insurance, pure_endowment, annuity):
            yield (premium if letter == "P" else reserve)(contract, **keywords)


def called(name: str, count: int) -> Callable[..., Expr] | None:
    """What a typed call with that many arguments means, or None if the name is not standard."""
    if not count and not _HAS_NO_ARGUMENT.search(name):
        return None
    if (name, count) == ("a_monthly_exact", 1):  # its name in the discrete vocabulary
        return lambda age: annuity(age, payments_per_year=12)
    if count == _AVERAGES.get(name, (None, None))[1]:
        return lambda *operands: _AVERAGES[name][0](*map(_with_lifetimes, operands))
    found = members(name)
    for member in found:
        if member.arity == count:
            return lambda *arguments: _remade(member, arguments)
    if usages := [
        *map(str, found),
        *([f"{name}({', '.join('XY'[: _AVERAGES[name][1]])})"] if name in _AVERAGES else []),
    ]:
        raise ValueError(f"in the standard model, write {' or '.join(usages)}")
    return None


def _remade(member: Standard, arguments: tuple[Expr, ...]) -> Any:
    """Through its family, which checks the arguments, and knows that p(x, 1) is p(x)."""
    return member.family(**type(member)(*arguments).keywords)


def _with_lifetimes(operand: Basic) -> Basic:
    """Inside a mean, T(x) is the future lifetime. Outside, it is the years lived after x."""
    meant: Mapping[Basic, Basic] = {
        found: lifetimes.future_lifetime(found.keywords["life"])
        for found in operand.atoms(Standard)
        if found.family is years_lived and found.general.get("term") is oo
    }
    return lifetimes.replaced(operand, meant)


_AVERAGES: dict[str, tuple[Callable[..., Expr], int]] = {
    "E": (lifetimes.expectation, 1),
    "Var": (lifetimes.variance, 1),
    "Cov": (lifetimes.covariance, 2),
    "Pr": (lifetimes.probability, 1),
}
