"""Notes on names that look actuarial, but that plain text leaves arbitrary."""

import re
from collections.abc import Iterator

from sympy import Basic, Eq, Symbol
from sympy.core.function import UndefinedFunction

from symbolic_pensions.kernel.syntax import Forall, Kind, kind_of
from symbolic_pensions.parser.problem import Problem
from symbolic_pensions.parser.scope import Names

_SYMBOLS = r"[ID]?(?:[aAsSe](?:_?(?:bar|due|ddot|ring|circ))?|[äāĀ])|mu|[lLdpqDNCMRPVET]"
# A_x, qx, tpx, a_65 and ä_x_n. A name such as a_1 or x_n is too common to mean anything.
_WITH_AN_AGE = re.compile(
    rf"(?:[tnk]_?(?=[pqEV]))?(?:{_SYMBOLS})_?(?:xy|[xyn]|[1-9][0-9])(?:_?(?:[nt]|[0-9]+))?"
)
LOOKS_STANDARD = re.compile(r"[ID]?[aAse]_?(?:bar|due|ddot|ring|circ)\w*|[äāĀ]|mu|[tnk][pqE]x?|[AadepqDNCMR]")
_MAY_HAVE_A_MEANING = re.compile(r"[A-Z]|(mu|pi|[apq])$|.*_[a-z]")  # in LaTeX, unlike an age or a term
_OF_INTEREST = {"i", "v", "d", "delta"}
_TYPED_AS = {"ä": "a_due", "a_due": "a_due", **{name: name for name in ("A", "D", "N", "p", "q", "mu")}}
_FROM_THE_TABLE = {
    "p": "l(x + 1)/l(x)",
    "q": "1 - l(x + 1)/l(x)",
    "d": "l(x) - l(x + 1)",
    "mu": "-l'(x)/l(x)",
}


def lookalike_notes(problem: Problem) -> Iterator[str]:
    """For a claim that was not proved: the names that may have been meant as standard notation."""
    scope = problem.scope
    explained = {*scope.vocabulary, *scope.defined, *map(_defined_by, problem.given)}
    new = {name: meaning for name, meaning in scope.used.items() if name not in explained}
    numbers = [name for name, meaning in new.items() if isinstance(meaning, Symbol)]
    functions = [name for name, meaning in new.items() if isinstance(meaning, UndefinedFunction)]

    if problem.is_latex:
        in_facts = {symbol.name for fact in problem.given for symbol in fact.free_symbols}
        loose = [
            name
            for name, meaning in scope.used.items()
            if isinstance(meaning, Symbol) and name not in in_facts
        ]
        yield from _not_standard([*functions, *filter(_MAY_HAVE_A_MEANING.match, loose)])
        return
    aged = [name for name in numbers if _WITH_AN_AGE.fullmatch(name)]
    called = [name for name in functions if LOOKS_STANDARD.fullmatch(name)]
    if "l" in scope.vocabulary:
        for name in (name for name in called if name in _FROM_THE_TABLE):
            yield (
                f"{name} is not in the model, so here it is an arbitrary function, though `eval` takes it "
                f'from the table. To tie it to l, add --given "{name}(x) := {_FROM_THE_TABLE[name]}".'
            )
        called = [name for name in called if name not in _FROM_THE_TABLE]
    is_about_interest = aged or called or len(_OF_INTEREST & scope.used.keys()) > 1
    rates = [name for name in numbers if name in _OF_INTEREST - {"i"} and is_about_interest]
    if names := [*aged, *called, *rates]:
        yield _meaningless(names, aged, isinstance(scope.vocabulary, Names))
    if "l" in functions and kind_of(new["l"]) is Kind.SMOOTH:
        yield 'l is an arbitrary function here, and may rise; for a life table, add --given "life_table(l)".'


def _not_standard(names: list[str]) -> Iterator[str]:
    for name in names:
        tie = (
            "--assume exponential makes it the force of mortality"
            if name == "mu"
            else "say what it is with --given"
        )
        yield f"{name} is not a standard symbol, and may be anything; {tie}."


def _meaningless(names: list[str], aged: list[str], is_standard: bool) -> str:
    subject = f"{names[0]} has" if len(names) == 1 else f"{', '.join(names[:-1])} and {names[-1]} have"
    said = f"{subject} no actuarial meaning here, and may be anything. For standard notation, "
    if not aged:
        return said + "add --model standard."
    model = "" if is_standard else "add --model standard and "
    parts = (name.rpartition("_") for name in aged)
    calls = [f"{_TYPED_AS[head]}({age})" for head, _, age in parts if head in _TYPED_AS] or ["a_due(x)"]
    return said + f"add --latex, or {model}write calls such as {' and '.join(calls)}."


def _defined_by(fact: Basic) -> str:
    """The name that stands alone on the left of an equation."""
    while isinstance(fact, Forall):
        fact = fact.args[0]
    return str(getattr(fact.lhs, "name", "")) if isinstance(fact, Eq) else ""
