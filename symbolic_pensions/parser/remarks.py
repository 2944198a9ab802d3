"""What to tell the user about the typed names: how each was taken, and which look misspelt."""

from collections.abc import Mapping
from difflib import get_close_matches
from typing import Any

from sympy import Expr, Symbol
from sympy.core.function import UndefinedFunction

from symbolic_pensions.kernel.syntax import Kind, kind_of
from symbolic_pensions.parser.familiar import INFINITIES
from symbolic_pensions.parser.reader import RESERVED, RESERVED_UNLESS_MODELLED
from symbolic_pensions.parser.scope import Scope

_DEFINED = "defined by the model"
_SIGNS = ("positive", "negative", "nonnegative", "nonpositive", "nonzero")
_FUNCTIONS = {
    Kind.SMOOTH: ("smooth", "functions"),
    Kind.CONTINUOUS: ("continuous", "functions"),
    Kind.PIECEWISE: ("piecewise smooth", "functions"),
    Kind.LIFE_TABLE: ("", "life tables"),
}
_LIKELY_MEANT = [*RESERVED, *RESERVED_UNLESS_MODELLED, "factorial", "binomial"]
_NOT_CONSTANTS = {
    "e": "e is an ordinary symbol here; for the exponential, write exp(x).",
    **{name: f"{name} is an ordinary symbol here, not 3.14159..." for name in ("pi", "Pi", "PI")},
    **{name: f"{name} is an ordinary symbol here; for infinity, write oo." for name in INFINITIES},
}


def kinds_of_names(scope: Scope, proved_for: Mapping[str, str] | None = None) -> dict[str, list[str]]:
    """The names under headings such as "whole numbers" and "smooth positive functions".

    A function that a hypothesis defines may have been `proved_for` a wider kind than it was declared to be.
    """
    kinds: dict[str, list[str]] = {}
    for name, meaning in sorted(scope.used.items()):
        if name not in scope.defined:
            kinds.setdefault(_kind(meaning, (proved_for or {}).get(name)), []).append(name)
    if scope.called:
        kinds[_DEFINED] = sorted({*kinds.get(_DEFINED, ()), *scope.called})
    return dict(sorted(kinds.items(), key=lambda item: (item[0].endswith("numbers"), item[0])))


def spelling_notes(scope: Scope) -> list[str]:
    """How doubtful writing was read, and each new name that looks like the model's or a built-in one."""
    notes = list(dict.fromkeys(scope.notes))
    for name, meaning in scope.used.items():
        is_known = name in scope.vocabulary or name in scope.defined
        if is_known or any(note.startswith(f"{name} is ") for note in notes):
            continue
        is_value = isinstance(meaning, Expr)
        alike = [known for known, other in scope.vocabulary.items() if isinstance(other, Expr) == is_value]
        if is_value and name in _NOT_CONSTANTS:
            notes.append(_NOT_CONSTANTS[name])
        elif meant := _nearest(name, alike):
            notes.append(f"{name} is not in the model. Did you mean {meant}?")
        elif not is_value and len(name) > 2 and (meant := _nearest(name, _LIKELY_MEANT)) not in (None, name):
            notes.append(f"{name} is read as an arbitrary function. Did you mean {meant}?")
    return notes


def _kind(meaning: Any, kind: str | None) -> str:
    if not isinstance(meaning, Symbol | UndefinedFunction):
        return _DEFINED
    known = meaning.assumptions0 if isinstance(meaning, Symbol) else meaning.default_assumptions
    words = [sign for sign in _SIGNS if known.get(sign)][:1] + (["whole"] if known.get("integer") else [])
    if isinstance(meaning, Symbol):
        return f"{' '.join(words) or 'real'} numbers"
    adjective, noun = _FUNCTIONS[Kind(kind or kind_of(meaning))]
    return " ".join([adjective, *words, noun]).strip()


def _nearest(name: str, known: list[str]) -> str | None:
    """Of `known`, the name with the same letters in another case or order, or else a close one."""
    folded = {other.casefold(): other for other in sorted(known)}
    typed = name.casefold()
    same_letters = sorted((other for other in folded if sorted(other) == sorted(typed)), key=typed.__ne__)
    matches = same_letters or get_close_matches(typed, folded, n=1, cutoff=0.7)
    return folded[matches[0]] if matches else None
