"""The values at which a result about standard symbols speaks of the same symbols as a claim."""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import permutations
from typing import Any, NamedTuple

from sympy import Add, Basic, Expr

from symbolic_pensions.actuarial.standard.family import Standard
from symbolic_pensions.actuarial.standard.granted import named_in
from symbolic_pensions.actuarial.standard.status import leavers

__all__: list[str] = []

Values = Mapping[Any, Any]
_CAUSE = re.compile(r"(?<=_cause_)[^_]+|(?<=_single_)[^_]+")


class Mention(NamedTuple):
    """A standard symbol in a formula. An argument with a bound variable in it is None."""

    name: tuple[str, ...]
    arguments: tuple[Expr | None, ...]

    def at(self, values: Values) -> "Mention":
        put = (None if a is None else _plain(a.xreplace(values)) for a in self.arguments)
        return Mention(self.name, tuple(put))

    def for_causes(self, causes: Mapping[str, str]) -> "Mention":
        renamed = (_CAUSE.sub(lambda label: causes.get(label[0], label[0]), word) for word in self.name)
        return Mention(tuple(renamed), self.arguments)


class Match(NamedTuple):
    values: Values
    shared: int  # how many of the result's symbols are then the claim's
    missing: int  # and how many are not


def mentions(formulas: Iterable[Basic], within: tuple[str, ...] = ()) -> list[Mention]:
    found: list[Mention] = []
    for quantity, bound in named_in(formulas):
        if quantity.operands:
            found += mentions(map(quantity.actual, quantity.operands), (*within, quantity.form.head))
        else:
            arguments = (
                None if a.free_symbols & bound or a.has(Standard) else _plain(a) for a in quantity.shown
            )
            found.append(Mention((*within, type(quantity).__name__), tuple(arguments)))
    return list(dict.fromkeys(found))


def matches(statement: Basic, claims: Sequence[Basic], causes: Sequence[str] = ()) -> list[Match]:
    """Those that share the most. A symbol that nothing settles stands for the claim's of the same name.

    If there are just two `causes`, a result about causes 1 and 2 may take them in either order.
    """
    orders = permutations(causes) if len(causes) == 2 and statement.has(leavers("1")) else [()]
    found = [m for order in orders for m in _matches(statement, claims, dict(zip("12", order, strict=False)))]
    most = max(match.shared for match in found)
    return [match for match in found if match.shared == most]


def _matches(statement: Basic, claims: Sequence[Basic], causes: Mapping[str, str]) -> list[Match]:
    wanted, present = [mention.for_causes(causes) for mention in mentions([statement])], mentions(claims)
    tables = {leavers(old): leavers(new) for old, new in causes.items() if old != new}
    by_name = {s.name: s for claim in claims for s in claim.free_symbols}
    alike = {s: by_name[s.name] for s in statement.free_symbols if s.name in by_name}
    found = {}
    for settled in _assignments(wanted, present, {}):
        values = {**alike, **settled}
        shared = sum(mention.at(values) in present for mention in wanted)
        found[frozenset(values.items())] = Match(values | tables, shared, len(wanted) - shared)
    return list(found.values())


def _plain(argument: Expr) -> Expr:
    """In one form, whatever order it was typed in."""
    return argument.replace(lambda part: part.is_Add, lambda part: Add(*part.args)).expand()


def _assignments(wanted: Sequence[Mention], present: Sequence[Mention], values: Values) -> Iterator[Values]:
    if not wanted:
        yield values
        return
    alike = (m for m in present if (m.name, len(m.arguments)) == (wanted[0].name, len(wanted[0].arguments)))
    wider = (_solved(wanted[0], mention, values) for mention in alike)
    for more in [*(w for w in wider if w is not None and w != values), values]:
        yield from _assignments(wanted[1:], present, more)


def _solved(pattern: Mention, mention: Mention, values: Values) -> Values | None:
    """Each argument settles one more symbol, if that is added to the rest of it."""
    values = dict(values)
    for general, actual in zip(pattern.arguments, mention.arguments, strict=True):
        if general is None or actual is None:
            continue
        for unknown in (open_ := general.free_symbols - values.keys()):
            rest = (general - unknown).expand()
            if len(open_) > 1 or rest.has(unknown):
                return None
            values[unknown] = (actual - rest.xreplace(values)).expand()
    return values
