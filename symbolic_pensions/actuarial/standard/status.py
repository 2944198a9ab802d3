"""What a symbol's subscript names: a life, several lives, or a life under one cause of decrement.

Lives are independent, and all are on the table `l`.
"""

import re
from dataclasses import dataclass, replace
from functools import cache
from typing import Any, ClassVar, Self

from sympy import Add, Basic, Derivative, Expr, Integral, Mul, S, Symbol, exp, oo, sympify

from symbolic_pensions.actuarial.quantity import function, symbol
from symbolic_pensions.kernel.syntax import substitute
from symbolic_pensions.prover.shared_names import share

__all__ = [
    *("contingent", "decrement", "joint", "l", "l_select", "last_survivor", "leavers", "omega"),
    *("reversionary", "select", "single_decrement"),
]

l = function("l", "l_{#1}", "survivors to an age", kind="life_table")
l_select = function("ls", "l_{[#1]+#2}", "survivors by age at selection and time since then")
omega = symbol("omega", meaning="limiting age: the first at which nobody is alive")
share(l)

ALL_CAUSES = "tau"
AGES = tuple(map(symbol, "xyzw"))
_since, _time, _earlier = symbol("s"), symbol("t"), symbol("r")


@cache
def leavers(cause: str) -> Any:
    """Of those alive at an age, how many will leave by the cause. It is a life table in its own right."""
    label = cause if cause.isdigit() or len(cause) == 1 else rf"\mathrm{{{cause}}}"
    meaning = f"survivors to an age who will leave by cause {cause}"
    return function(f"l_{cause}", f"l_{{#1}}^{{({label})}}", meaning, kind="life_table", cause=cause)


@dataclass(frozen=True)
class Status:
    """Something that lasts for a random time. Its `alive` is the chance that it lasts that long."""

    ages: tuple[Expr, ...]
    noun: ClassVar[str]

    @property
    def word(self) -> str:
        """Its part of a typed name."""
        raise NotImplementedError

    @property
    def described(self) -> str:
        return self.noun

    @property
    def subscript(self) -> str:
        """LaTeX in which <x> stands for the argument named x."""
        return ":".join(f"<{age}>" for age in self.ages)

    @property
    def superscript(self) -> str:
        return ""

    @property
    def on_failure(self) -> str:
        """The subscript of a term insurance, which pays only if the status fails before the term does."""
        return rf"\overset{{1}}{{{self.subscript}}}"

    @property
    def in_force(self) -> "Status":
        """The status during which premiums are paid."""
        return self

    @property
    def age(self) -> Expr:
        raise self.lacks("single age")

    def lives(self, time: Expr = S.Zero) -> Expr:
        raise self.lacks("column of survivors")

    def alive(self, time: Expr) -> Expr:
        return self.lives(time) / self.lives()

    def fails(self, start: Expr, end: Expr) -> Expr:
        return self.alive(start) - (0 if end is oo else self.alive(end))

    def density(self, time: Symbol) -> Expr:
        return -Derivative(self.alive(time), time)

    def force(self) -> Expr:
        return substitute(-Derivative(self.lives(_time), _time), {_time: 0}) / self.lives()

    def after(self, time: Expr) -> Self:
        """The same lives, that much older."""
        return replace(self, ages=tuple(age + time for age in self.ages))

    def present(self) -> list[Basic]:
        """That each of its lives is alive."""
        return [l(age) > 0 for age in self.ages]

    def general(self) -> Self:
        """The same status, with letters for its ages."""
        return replace(self, ages=AGES[: len(self.ages)])

    def lacks(self, what: str) -> ValueError:
        return ValueError(f"{self.noun} has no {what}")


class Life(Status):
    noun, word = "one life", ""

    @property
    def age(self) -> Expr:
        return self.ages[0]

    def lives(self, time: Expr = S.Zero) -> Expr:
        return l(self.age + time)

    def force(self) -> Expr:
        return -Derivative(self.lives(), self.age) / l(self.age)


class Select(Status):
    """Its `ages` are the age at selection and, unless that has just happened, the time since."""

    noun = "a select life"

    @property
    def word(self) -> str:
        return "select" if len(self.ages) == 1 else "selected"

    @property
    def described(self) -> str:
        return "a life just selected" if len(self.ages) == 1 else "a life selected s years ago"

    @property
    def subscript(self) -> str:
        return "+".join([f"[<{self.ages[0]}>]", *(f"<{since}>" for since in self.ages[1:])])

    @property
    def age(self) -> Expr:
        return Add(*self.ages)

    def lives(self, time: Expr = S.Zero) -> Expr:
        return l_select(self.ages[0], Add(*self.ages[1:], time))

    def after(self, time: Expr) -> Self:
        return replace(self, ages=(self.ages[0], Add(*self.ages[1:], time)))

    def present(self) -> list[Basic]:
        return [self.lives() > 0]

    def general(self) -> Self:
        return replace(self, ages=(AGES[0], _since)[: len(self.ages)])


class Joint(Status):
    noun = "a joint life"

    @property
    def word(self) -> str:
        return "joint" + _count(self.ages)

    @property
    def on_failure(self) -> str:
        return rf"\overset{{1}}{{\widehat{{{self.subscript}}}}}"

    def lives(self, time: Expr = S.Zero) -> Expr:
        return Mul(*(l(age + time) for age in self.ages))


class LastSurvivor(Status):
    noun = "a last survivor"

    @property
    def word(self) -> str:
        return "last" + _count(self.ages)

    @property
    def subscript(self) -> str:
        return rf"\overline{{{super().subscript}}}"

    def alive(self, time: Expr) -> Expr:
        return 1 - Mul(*(1 - Life((age,)).alive(time) for age in self.ages))

    def force(self) -> Expr:
        raise self.lacks("force that depends on the ages alone; divide its density by its survival")

    def after(self, time: Expr) -> Self:
        raise self.lacks("later value that depends on the ages alone, as one life may have died")


class Reversionary(Status):
    """The second life, once the first has died."""

    noun, word, described = "a reversionary status", "reversionary", "y after the death of x"

    @property
    def subscript(self) -> str:
        return "<{}>|<{}>".format(*self.ages)

    @property
    def in_force(self) -> Status:
        return Joint(self.ages)

    def alive(self, time: Expr) -> Expr:
        first, second = (Life((age,)).alive(time) for age in self.ages)
        return (1 - first) * second

    def fails(self, start: Expr, end: Expr) -> Expr:
        raise self.lacks("time of failure")

    def density(self, time: Symbol) -> Expr:
        raise self.lacks("time of failure")


@dataclass(frozen=True)
class Contingent(Status):
    """The death of the first life named, if it is the first, or the second, of the two to die."""

    order: int
    noun = "a contingent status"

    @property
    def word(self) -> str:
        return "first" if self.order == 1 else "second"

    @property
    def described(self) -> str:
        return f"x dying {self.word} of the two"

    @property
    def subscript(self) -> str:
        return rf"\overset{{{self.order}}}{{<{self.ages[0]}>}}:<{self.ages[1]}>"

    @property
    def on_failure(self) -> str:
        return self.subscript

    @property
    def in_force(self) -> Status:
        return Joint(self.ages) if self.order == 1 else Life(self.ages[:1])

    def alive(self, time: Expr) -> Expr:
        raise self.lacks("chance of survival")

    def fails(self, start: Expr, end: Expr) -> Expr:
        return Integral(self.density(_earlier), (_earlier, start, end))

    def density(self, time: Symbol) -> Expr:
        dying, other = (Life((age,)) for age in self.ages)
        return dying.density(time) * (other.alive(time) if self.order == 1 else 1 - other.alive(time))


class AllCauses(Life):
    noun, word, superscript = "all causes of decrement", "total", r"(\tau)"


@dataclass(frozen=True)
class Decrement(Life):
    """Leaving by one cause, while the others act too."""

    cause: str
    noun = "one cause of decrement"

    @property
    def word(self) -> str:  # type: ignore[override]
        return f"cause_{self.cause}"

    @property
    def superscript(self) -> str:
        return str(leavers(self.cause).notation.removeprefix("l_{#1}^{")[:-1])

    @property
    def in_force(self) -> Status:
        return AllCauses(self.ages)

    def lives(self, time: Expr = S.Zero) -> Expr:
        return leavers(self.cause)(self.age + time)

    def alive(self, time: Expr) -> Expr:
        raise self.lacks("chance of survival; use all causes, or its single-decrement table")

    def fails(self, start: Expr, end: Expr) -> Expr:
        return (self.lives(start) - (0 if end is oo else self.lives(end))) / l(self.age)

    def density(self, time: Symbol) -> Expr:
        return -Derivative(self.lives(time), time) / l(self.age)


@dataclass(frozen=True)
class SingleDecrement(Status):
    """A life on the table in which one cause acts alone, with the force that it has among the others."""

    cause: str
    noun = "a single-decrement table"

    @property
    def word(self) -> str:
        return f"single_{self.cause}"

    @property
    def superscript(self) -> str:
        return r"\prime" + Decrement(self.ages, self.cause).superscript

    def alive(self, time: Expr) -> Expr:
        age = self.ages[0] + _earlier
        force = -Derivative(leavers(self.cause)(age), _earlier) / l(age)
        return S.One if time == 0 else exp(-Integral(force, (_earlier, 0, time)))

    def force(self) -> Expr:
        return Decrement(self.ages, self.cause).force()


def joint(*ages: Any) -> Status:
    """It fails at the first death."""
    return Joint(_several(ages))


def last_survivor(*ages: Any) -> Status:
    """It fails at the last death."""
    return LastSurvivor(_several(ages))


def reversionary(first: Any, second: Any) -> Status:
    """It holds while the second life is alive and the first is dead."""
    return Reversionary(_ages(first, second))


def contingent(dying: Any, other: Any, order: int = 1) -> Status:
    """It fails when the first life named dies, if that death is number `order` of the two."""
    if order not in (1, 2):
        raise ValueError(f"of two lives, one dies first or second, so the order is 1 or 2, not {order}")
    return Contingent(_ages(dying, other), int(order))


def select(age: Any, duration: Any = 0) -> Status:
    """A life that was selected at `age`, `duration` years ago."""
    return Select(_ages(age) if duration == 0 else _ages(age, duration))


def decrement(age: Any, cause: int | str) -> Status:
    """Leaving by a cause, which is a number or a word. The cause "tau" is all of them."""
    return AllCauses(_ages(age)) if cause == ALL_CAUSES else Decrement(_ages(age), _label(cause))


def single_decrement(age: Any, cause: int | str) -> Status:
    """A life on the associated single-decrement table of a cause."""
    return AllCauses(_ages(age)) if cause == ALL_CAUSES else SingleDecrement(_ages(age), _label(cause))


def as_status(life: Any) -> Status:
    return life if isinstance(life, Status) else Life(_ages(life))


def _ages(*ages: Any) -> tuple[Expr, ...]:
    for age in ages:
        if isinstance(age, str | Status) or not isinstance(sympify(age, strict=True), Expr):
            raise TypeError(f"an age is a number or a sympy expression, not {age!r}")
    return tuple(sympify(age, strict=True) for age in ages)


def _several(ages: tuple[Any, ...]) -> tuple[Expr, ...]:
    if not 2 <= len(ages) <= len(AGES):
        raise ValueError(f"a status of several lives takes from 2 to {len(AGES)} ages, not {len(ages)}")
    return _ages(*ages)


def _count(ages: tuple[Expr, ...]) -> str:
    return str(len(ages)) if len(ages) > 2 else ""


def _label(cause: int | str) -> str:
    if not re.fullmatch(r"[A-Za-z0-9]+", str(cause)) or cause == "select":
        raise ValueError(f"a cause of decrement is a whole number or a word, not {cause!r}")
    return str(cause)
