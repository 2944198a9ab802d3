"""The hypotheses that the standard model adds to a claim."""

from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from sympy import Basic, Eq, Integral, Product, Sum, Symbol, oo
from sympy.core.function import AppliedUndef

from symbolic_pensions.actuarial.quantity import symbol
from symbolic_pensions.actuarial.standard.assumptions import (
    FRACTIONAL,
    Subject,
    all_causes,
    causes_add_up,
    chosen,
    table_ends,
)
from symbolic_pensions.actuarial.standard.granted import granted, named_in
from symbolic_pensions.actuarial.standard.interest import i
from symbolic_pensions.actuarial.standard.lifetimes import lifetimes_in
from symbolic_pensions.actuarial.standard.status import l, l_select, omega
from symbolic_pensions.actuarial.standard.table_end import to_the_end
from symbolic_pensions.kernel.syntax import converges, forall, substitute, unfold

__all__ = ["assuming", "hypotheses"]

_t = symbol("t")


def assuming(
    claim: Basic, given: Sequence[Basic] = (), assume: Iterable[str] = ()
) -> tuple[Basic, list[Basic]]:
    """A claim and its facts as the standard model reads them, ready for `prove(*assuming(claim))`."""
    whole, facts = hypotheses([claim], assume, given)
    claim, *facts = (to_the_end(substitute(formula, whole)) for formula in (claim, *given, *facts))
    return claim, list(dict.fromkeys(facts))


def hypotheses(
    formulas: Iterable[Basic], assume: Iterable[str] = (), given: Sequence[Basic] = ()
) -> tuple[dict[Symbol, Symbol], list[Basic]]:
    """The symbols to be made whole, each with its whole twin, and the facts, which already have the twins.

    `formulas` are those of the claim, and `given` the user's own facts.
    """
    formulas, assumed = [*formulas, *given], chosen(assume)
    refuse_bare_lifetimes(formulas)
    functions = {applied.func for formula in formulas for applied in formula.atoms(AppliedUndef)}
    symbols = {s.name: s for formula in formulas for s in formula.free_symbols}
    causes = all_causes(named, assumed) if (named := named_causes(formulas)) else []
    ages = []
    if any(each.group == FRACTIONAL for each in assumed.values()):
        ages = [age for age in dict.fromkeys(_ages(formulas)) if age in symbols.values() or age.is_Integer]

    facts = [_interest(symbols[i.name], given)] if i.name in symbols else []
    facts += granted(formulas)
    facts += [causes_add_up(causes)] if causes else []
    facts += [fact for each in assumed.values() for fact in each.facts(Subject(causes, ages))]
    if omega.name in symbols and "de-moivre" not in assumed:
        facts += table_ends
    if l_select in functions:
        facts += _select_tables(formulas)

    counted = {*whole_arguments(formulas), *_in_bounds(formulas), *ages}
    whole = whole_twins(counted & set(symbols.values()))
    # A symbol of the model's own, such as omega, is the claim's symbol of that name.
    own = {s: symbols[s.name] for fact in facts for s in fact.free_symbols if s.name in symbols}
    meant = {old: whole.get(new, new) for old, new in own.items()}
    return whole, list(dict.fromkeys(substitute(fact, meant) for fact in facts))


def whole_twins(symbols: Iterable[Symbol]) -> dict[Symbol, Symbol]:
    return {s: type(s)(s.name, **s.assumptions0 | {"integer": True}) for s in symbols if not s.is_integer}


def refuse_bare_lifetimes(formulas: Iterable[Basic]) -> None:
    for lifetime in (found for formula in formulas for found in lifetimes_in(formula)):
        raise ValueError(f"{lifetime} is random, and has a value only inside E, Var, Cov or Pr")


def named_causes(formulas: Iterable[Basic]) -> list[str]:
    tables = {applied.func for formula in formulas for applied in formula.atoms(AppliedUndef)}
    return sorted(table.cause for table in tables if hasattr(table, "cause"))


def whole_arguments(formulas: Iterable[Basic]) -> Iterator[Symbol]:
    """The symbols in arguments that must be whole, such as the duration of a yearly reserve."""
    for quantity, _ in named_in(formulas):
        for value in map(quantity.actual, quantity.form.whole):
            yield from _counted(value)


def _interest(rate: Symbol, given: Sequence[Basic]) -> Basic:
    """It is positive, unless the user has fixed it or given a lower bound."""
    for fact in (f for f in given if f.is_Relational and f.atoms(Symbol) == {rate}):
        if (isinstance(fact, Eq) and rate in fact.args) or getattr(fact, "gts", None) == rate:
            return rate > -1
    return rate > 0


def _in_bounds(formulas: Sequence[Basic]) -> Iterator[Symbol]:
    """The symbols that count payments."""
    for quantity, _ in named_in(formulas):
        frequency = quantity.keywords.get("payments_per_year")
        totals = unfold(quantity).atoms(Sum, Product)
        if totals and isinstance(frequency, Symbol):
            yield frequency
        for _, *ends in (limits for total in totals for limits in total.limits):
            yield from (s for end in ends if end is not oo for s in _counted(end))


def _counted(value: Basic) -> set[Symbol]:
    """Its symbols, if their being whole makes it whole."""
    whole = {s: Symbol(s.name, integer=True) for s in value.free_symbols}
    return set(whole) if not value.is_integer and value.xreplace(whole).expand().is_integer else set()


def _ages(formulas: Sequence[Basic]) -> Iterator[Any]:
    """An assumption between whole ages speaks of a whole x, and of x + s for the ages between."""
    for quantity, _ in named_in(formulas):
        life = quantity.keywords.get("benefit", quantity).keywords.get("life")
        yield from life.ages[:1] if life and life.word == "selected" else life.ages if life else ()
        yield from (
            applied.args[0] for fact in map(quantity.actual, quantity.form.facts) for applied in fact.atoms(l)
        )
    yield from (applied.args[0] for formula in formulas for applied in formula.atoms(l))


def _select_tables(formulas: Sequence[Basic]) -> Iterator[Basic]:
    """A function of two arguments has no kind. These facts say that each row of this one is a life table."""
    for quantity, bound in named_in(formulas):
        whole = unfold(quantity)
        for age in sorted(
            {
                a.args[0]
                for a in whole.atoms(l_select)
                if a.args[0].free_symbols <= whole.free_symbols - bound
            },
            key=str,
        ):
            t = symbol("t_1") if _t.name in map(str, age.free_symbols) else _t
            yield forall(l_select(age, t) >= 0, (t, 0, oo))
            yield forall(l_select(age, t).diff(t) <= 0, (t, 0, oo))
        for total in sorted(whole.atoms(Sum, Integral), key=str):
            if (
                total.limits[-1][2] is oo
                and total.has(l_select)
                and total.free_symbols <= whole.free_symbols - bound
            ):
                yield converges(total)
