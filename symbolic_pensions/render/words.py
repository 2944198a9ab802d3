"""Print formulas and prose into the strings that the records of `pages` hold."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from itertools import groupby
from string import Formatter
from typing import Any

from sympy import And, Basic, Eq, Expr, Lambda, Symbol
from sympy.core.function import AppliedUndef

from symbolic_pensions.kernel.syntax import Forall
from symbolic_pensions.render.escape import escape_markdown, paragraphs
from symbolic_pensions.render.notated import NotatedQuantity
from symbolic_pensions.render.order import ascending
from symbolic_pensions.render.pages import Formula, Notation, Prose, Words
from symbolic_pensions.render.printer import latex, styled
from symbolic_pensions.render.scope import at_own_arguments, is_plain_variable, variables_for, visible
from symbolic_pensions.render.text import text

_LONGEST_EXACT_VALUE = 16


def formula(expr: Any) -> Formula:
    return Formula(styled(expr, "display"), styled(expr, "inline"), latex(expr, plain=True), text(expr))


def prose(words: str, /, *values: Any, **named: Any) -> Prose:
    """Text with a formula, or more text, in each {} field. With no values, braces are just text."""
    if not values and not named:
        return _as_prose(words)
    parts, formatter, position = [], Formatter(), 0
    try:
        for literal, field, form, _ in formatter.parse(words):
            parts.append(_as_prose(literal))
            if field is not None:
                value = formatter.get_field(field or str(position), values, named)[0]
                position += not field
                parts.append(_as_prose(format(value, form) if form else value))
    except (IndexError, KeyError, AttributeError) as error:
        raise ValueError(f"a field of {words!r} has no value: {error}") from None
    return joined(parts)


def joined(parts: Iterable[Any], separator: str = "") -> Prose:
    """Text, formulas and prose, one after another."""
    items, between = [_as_prose(part) for part in parts], _as_prose(separator)
    return Prose(
        between.tex.join(item.tex for item in items),
        between.markdown.join(item.markdown for item in items),
        between.text.join(item.text for item in items),
    )


def _as_prose(value: Any) -> Prose:
    if isinstance(value, Prose):
        return value
    if isinstance(at_own_arguments(value), Basic):
        value = formula(value)
    if isinstance(value, Formula):
        return Prose(rf"\({value.inline}\)", f"${value.plain}$", value.text)
    return Prose(paragraphs(str(value)), escape_markdown(str(value)), str(value))


def reference(number: str, series: str = "equation", source: str = "", citation: str = "") -> Prose:
    """Such as (7a) or Table 1. One from another `source` is "(7a) of Bowers et al. (1979)" on a page.

    In a terminal it is "bowers1979 (7a)", which is what `show` takes.
    """
    cited = f"({number})" if series == "equation" else f"{series.capitalize()}\u00a0{number}"
    typed = f"{source} {cited}".replace("\u00a0", " ").strip()
    if source and (work := short_citation(citation)):
        # The source itself has no number S1.
        cited += f" of {'the appendix on ' * number.startswith('S')}{work}"
    elif source:
        cited += f" of {source}"
    return replace(prose(cited), text=typed)


def short_citation(citation: str) -> str:
    """Such as "Bowers et al. (1979)", from a citation that begins with authors and a year."""
    work = re.match(r".+? \(\d{4}[a-z]?\)", citation)
    return re.sub(r",.* and .* ", " et\u00a0al. ", work[0]) if work else ""


def as_sentence(words: Words) -> Prose:
    """With a full stop, and with a capital unless it begins with a formula."""
    shown = _as_prose(words)
    forms = [shown.tex, shown.markdown, shown.text]
    if shown.tex[:1].isalpha():
        forms = [form[0].upper() + form[1:] for form in forms]
    return Prose(*(form + "." * (not shown.text.endswith((".", ":", ",", ";"))) for form in forms))


def case_prose(values: Mapping[Symbol, Expr], functions: Mapping[Any, Lambda], lhs: Expr, rhs: Expr) -> Prose:
    """Such as "With x = 1, f(x) = x + 1, the left side is 2 and the right side is 3"."""
    choices = [Eq(symbol, values[symbol], evaluate=False) for symbol in sorted(values, key=lambda s: s.name)]
    choices += [_definition(name, functions[name]) for name in sorted(functions, key=str)]
    sides = prose("left side is {} and the right side is {}.", *_sides(lhs, rhs))
    return prose("With {}, the {}", joined(choices, ", "), sides) if choices else prose("The {}", sides)


def _definition(name: Any, function: Any) -> Basic:
    free = {symbol.name for symbol in function.free_symbols}
    letters = variables_for(name, len(function.variables), free)
    body = function.expr.xreplace(dict(zip(function.variables, letters, strict=True)))
    return Eq(name(*letters), body, evaluate=False)


def _sides(*sides: Expr) -> Sequence[Any]:
    """Short exact values as they are; others with as many digits as it takes to tell the two apart."""
    for digits in (6, 12, 24, 48, 96):
        shown = [side if _is_short(side) else side.evalf(digits) for side in sides]
        if len({str(side.evalf(digits)) if isinstance(side, Expr) else side for side in sides}) == len(sides):
            return shown
    return [side if _is_short(side) else side.evalf(6) for side in sides]


def _is_short(side: Any) -> bool:
    if not isinstance(side, Expr) or not side.is_number:
        return True
    huge = side.is_Rational and max(abs(side.p), side.q) > 10**_LONGEST_EXACT_VALUE
    return not huge and not side.is_Float and len(str(side)) <= _LONGEST_EXACT_VALUE


def fact_formulas(facts: Iterable[Basic]) -> tuple[Formula, ...]:
    """Neighbouring facts over one range are printed together: "f > 0 and g > 0 for a <= x <= r"."""

    def shared_range(fact: Basic) -> Basic:
        return fact.args[1] if isinstance(fact, Forall) and fact.args[0].is_Relational else fact

    printed = []
    for limits, (first, *rest) in groupby(facts, key=shared_range):
        both = And(first.args[0], *(fact.args[0] for fact in rest)) if rest else None
        printed += [Forall(both, limits)] if isinstance(both, And) else [first, *rest]
    return tuple(map(formula, _chained(printed)))


def _chained(facts: Iterable[Basic]) -> list[Basic]:
    """Neighbours a < x and x < r as the one fact a < x < r."""
    chained: list[Basic] = []
    for fact in facts:
        if chained and fact.is_Relational and ascending(both := And(chained[-1], fact)):
            chained[-1] = both
        else:
            chained.append(fact)
    return chained


def notation_rows(expressions: Iterable[Any]) -> tuple[Notation, ...]:
    """A row for each symbol, function and quantity that is shown in the expressions and has a meaning."""
    rows = {
        Notation(formula(form), form.meaning, named.name if form.is_Symbol else named.__name__)
        for named, form in usual_forms(expressions).items()
        if getattr(form, "meaning", "")
    }
    return tuple(sorted(rows, key=notation_order))


def usual_forms(expressions: Iterable[Any]) -> dict[Any, Basic]:
    """Each symbol, function and quantity that the expressions show, at the arguments that it usually has."""
    forms: dict[Any, Basic] = {}
    uses: dict[Any, Counter[Basic]] = defaultdict(Counter)
    for part in (part for expr in expressions for part in visible(at_own_arguments(expr))):
        if isinstance(part, Symbol):
            forms[part] = part
        elif isinstance(part, NotatedQuantity) and type(part) not in forms:
            forms[type(part)] = at_own_arguments(type(part))
        elif isinstance(part, AppliedUndef):
            uses[part.func][part] += 1
    return forms | {function: _usual_use(counts) for function, counts in uses.items()}


def _usual_use(counts: Counter[Basic]) -> Basic:
    """l_x if that occurs. Otherwise the commonest use at bare symbols, or failing that l_x all the same."""
    bare = [use for use, _ in counts.most_common() if all(map(is_plain_variable, use.args))]
    if bare:
        return min(bare, key=lambda use: str(use.args[0]) != "x")
    use = next(iter(counts))
    return use.func(*variables_for(use.func, len(use.args)))


def notation_order(row: Notation) -> tuple[bool, str, str, str]:
    """Alphabetical by the main letters of the symbol, with Greek after Latin."""
    main = re.sub(
        r"[_^]\{[^{}]*(\{[^{}]*\}[^{}]*)*\}|\\(math[a-z]+|text|ddot|bar|hat|tilde)", "", row.symbol.plain
    )
    main = main.lstrip("{}(\\!,; ") if not re.match(r"[{}( ]*\\[A-Za-z]", main) else "~" + main.lstrip("{}( ")
    return main.startswith("~"), re.sub(r"[^a-z]+", " ", main.lower()), row.symbol.plain, str(row.meaning)
