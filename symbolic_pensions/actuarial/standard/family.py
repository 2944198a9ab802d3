"""How one definition serves a family of symbols.

A family is a function with keywords. Each keyword that is given becomes an argument of the quantity, a part
of its symbol and a suffix of its typed name. The quantity is built when it is first asked for.
"""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cache, wraps
from inspect import Parameter, signature
from typing import Any, ClassVar, NamedTuple

from sympy import Basic, Expr, Symbol, oo, sympify

from symbolic_pensions.actuarial.quantity import Quantity, quantity_class, symbol
from symbolic_pensions.actuarial.standard.status import Life, Status, as_status
from symbolic_pensions.kernel.syntax import substitute

__all__: list[str] = []


class Keyword(NamedTuple):
    letter: Symbol  # what stands for its value in the definition
    suffix: str
    words: str
    may_be_zero: bool = True


KEYWORDS = {
    "time": Keyword(symbol("t"), "", ""),
    "term": Keyword(symbol("n"), "", ""),
    "deferral": Keyword(symbol("u"), "deferred", "deferred"),
    "payments_per_year": Keyword(symbol("m"), "mthly", "m-thly", may_be_zero=False),
    "guarantee": Keyword(symbol("g"), "guaranteed", "with a guarantee"),
    "moment": Keyword(symbol("r"), "moment", "at a multiple of the force of interest", may_be_zero=False),
    "rate": Keyword(symbol("j"), "at", "at the rate shown"),
    "duration": Keyword(symbol("t"), "", ""),
    "premium_term": Keyword(symbol("h"), "limited", "with premiums for a limited term", may_be_zero=False),
}
# A premium's own frequency stands beside that of its benefit.
INSTALMENTS = Keyword(symbol("k"), "instalments", "in instalments", may_be_zero=False)


@dataclass(frozen=True)
class Form:
    """One member of a family. In `notation`, <n> stands for the argument named n."""

    head: str  # the typed name, less its suffixes
    body: Expr
    notation: str
    meaning: str
    facts: Sequence[Basic] = ()  # what it takes for granted, beyond the signs of its keywords
    whole: Sequence[Expr] = ()  # the arguments that have to be whole numbers
    of_the_living: bool = True  # it is a value for each life now alive, unlike l or D


class Standard(Quantity):
    """A member of a family."""

    family: ClassVar[Any]  # the function that made it
    general: ClassVar[Mapping[str, Any]]  # the keywords that made it, with letters for their values
    form: ClassVar[Form]
    operands: ClassVar[tuple[Basic, ...]] = ()  # what a mean is taken of

    def actual(self, general: Any) -> Any:
        """Something said of the letters, at this quantity's arguments."""
        if isinstance(general, Status):
            return replace(general, ages=tuple(map(self.actual, general.ages)))
        if isinstance(general, Basic):
            return substitute(general, dict(zip(self.parameters, self.args, strict=True)))
        return general

    def with_changes(self, changes: Mapping[Any, Basic]) -> Any:
        """The same, with other values for what it hides, such as i and l."""
        hidden = zip(self.parameters[self.arity :], self.args[self.arity :], strict=True)
        return type(self)(*self.shown, *(changes.get(parameter, value) for parameter, value in hidden))

    @property
    def keywords(self) -> dict[str, Any]:
        """What its family was given."""
        return {keyword: self.actual(value) for keyword, value in self.general.items()}


def family(define: Callable[..., Form]) -> Callable[..., Any]:
    """`define` is called once for each set of keywords, with letters for the ages and numbers among them."""
    parameters = signature(define)

    @cache
    def member(general: tuple[tuple[str, Any], ...]) -> Any:
        keywords = dict(general)
        form = define(**keywords)
        letters = [letter for item in general for letter in _arguments(*item)]
        fields = {letter.name: f"#{number}" for number, letter in enumerate(letters, 1)}
        optional = [
            _keyword(name, keywords)
            for name, value in general
            if isinstance(value, Symbol) and parameters.parameters[name].default is not Parameter.empty
        ]
        life = keywords.get("life", Life(()))
        return quantity_class(
            "_".join(filter(None, [form.head, life.word, *(keyword.suffix for keyword in optional)])),
            letters,
            form.body,
            re.sub(r"<(\w)>", lambda field: fields[field[1]], form.notation),
            ", ".join(
                filter(
                    None, [form.meaning, *(k.words for k in optional), life.word and f"for {life.described}"]
                )
            ),
            Standard,
            family=staticmethod(at),
            general=keywords,
            form=form,
        )

    @wraps(define)
    def at(*args: Any, **kwargs: Any) -> Any:
        passed = parameters.bind(*args, **kwargs).arguments
        given = {name: _checked(name, value) for name, value in passed.items()}
        given = {name: value for name, value in given.items() if value != parameters.parameters[name].default}
        general = tuple((name, _general(name, value, given)) for name, value in given.items())
        result = member(general)(*(part for item in given.items() for part in _arguments(*item)))
        if "benefit" in given:
            result = result.with_changes(given["benefit"].changed)
        for value in map(result.actual, result.form.whole):
            if value.is_number and not (value % 1).is_zero:
                raise ValueError(f"{result} is defined only where {value} is a whole number")
        return result

    return at


def actuarial(
    core: str,
    below: str = "",
    above: str = "",
    *,
    lower_left: str = "",
    upper_left: str = "",
) -> str:
    """A symbol with its four scripts."""
    left = _script("_", lower_left) + _script("^", upper_left)
    return ("{}" + left if left else "") + core + _script("_", below) + _script("^", above)


def shown(value: Any, pattern: str = "{}") -> str:
    """`pattern` around the field for a keyword that was given, and nothing for one that was not."""
    is_given = any(value == keyword.letter for keyword in (*KEYWORDS.values(), INSTALMENTS))
    return pattern.replace("{}", f"<{value}>") if is_given else ""


def one_of(keyword: str, value: Any, choices: Mapping[Any, Any]) -> Any:
    if value not in choices:
        raise ValueError(f"{keyword} must be {' or '.join(map(repr, choices))}, not {value!r}")
    return choices[value]


def _script(position: str, content: str) -> str:
    return f"{position}{{{content}}}" if content else ""


def _keyword(name: str, given: Mapping[str, Any]) -> Keyword:
    return INSTALMENTS if name == "payments_per_year" and "benefit" in given else KEYWORDS[name]


def _checked(name: str, value: Any) -> Any:
    if name == "life":
        return as_status(value)
    if name == "benefit" and not isinstance(value, Standard):
        raise ValueError(f"a benefit is one insurance, pure endowment or life annuity, not {value}")
    if name not in KEYWORDS or value is None:
        return value
    words = name.replace("_", " ")
    if isinstance(value, str) or not isinstance(number := sympify(value, strict=True), Expr):
        raise TypeError(f"the {words} is a number or a sympy expression, not {value!r}")
    if number.is_number and name == "rate":
        if not number > -1 or number is oo:
            raise ValueError(f"a rate of interest must be finite and above -1, not {value}")
    elif number.is_number and not (number >= 0 if KEYWORDS[name].may_be_zero else number > 0):
        raise ValueError(f"the {words} cannot be {value}")
    if number is oo and name not in ("term", "payments_per_year", "premium_term"):
        raise ValueError(f"the {words} cannot be infinite")
    return number


def _general(name: str, value: Any, given: Mapping[str, Any]) -> Any:
    if isinstance(value, Status):
        return value.general()
    if name == "benefit":
        return type(value)(*value.parameters[: value.arity])
    if name in KEYWORDS and value is not oo:
        return _keyword(name, given).letter
    return value


def _arguments(name: str, value: Any) -> Sequence[Expr]:
    if isinstance(value, Status):
        return value.ages
    if name == "benefit":
        return tuple(value.shown)
    return [value] if name in KEYWORDS and value is not oo else []
