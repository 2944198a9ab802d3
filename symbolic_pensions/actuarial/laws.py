"""Laws of mortality, as sympy expressions. A law is used like a table: `functions={l: law.l}`."""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from inspect import signature
from typing import Any

from sympy import Dummy, Expr, Float, Lambda, Piecewise, Rational, S, Symbol, exp, log, powsimp, sympify
from sympy.core.function import UndefinedFunction

from symbolic_pensions.kernel.facts import ConstantForce, about_table
from symbolic_pensions.tables import sult as published

__all__ = ["Law", "constant_force", "de_moivre", "gompertz", "makeham", "step_force"]

# The age inside a formula. It is a dummy so that no parameter can be mistaken for it.
_x = Dummy("x", real=True)


@dataclass(frozen=True, repr=False)
class Law:
    """A law of mortality. Its l, d, q, p and mu are sympy Lambdas that mean what they do on a table."""

    name: str
    _survival: Expr
    _force: Expr
    _limiting_age: Expr | None = None

    @property
    def l(self) -> Lambda:
        return _of_age(self._until_limit(self._survival, _x))

    @property
    def d(self) -> Lambda:
        return _of_age(self.l(_x) - self.l(_x + 1))

    @property
    def p(self) -> Lambda:
        ratio = powsimp(self._survival.xreplace({_x: _x + 1}) / self._survival, combine="exp")
        return _of_age(self._until_limit(ratio, _x + 1))

    @property
    def q(self) -> Lambda:
        return _of_age(1 - self.p(_x))

    @property
    def mu(self) -> Lambda:
        return _of_age(self._force)

    def scaled(self, factor: Any) -> "Law":
        """The law whose force is `factor` times this one."""
        k = _parameter(factor, "the factor", above=0)
        return Law(f"{self.name}.scaled({factor})", self._survival**k, k * self._force, self._limiting_age)

    def require_numbers(self) -> None:
        """Refuse a law with symbolic parameters, where numbers are needed."""
        if symbols := sorted(map(str, self.l.free_symbols)):
            raise ValueError(f"{self.name} needs a number for {', '.join(symbols)} to make a table")

    def __repr__(self) -> str:
        return self.name

    def _until_limit(self, value: Expr, age: Expr) -> Expr:
        return (
            value if self._limiting_age is None else Piecewise((value, age < self._limiting_age), (0, True))
        )


def makeham(A: Any, B: Any, c: Any) -> Law:
    """The force is A + B c^x."""
    name = f"makeham({A}, {B}, {c})"
    A, B, c = _parameter(A, "A"), _parameter(B, "B", above=0), _parameter(c, "c", above=1)
    if (A + B).is_negative:
        raise ValueError(f"{name} has a negative force at age 0: A must be at least -B")
    return Law(name, exp(-A * _x - B * (c**_x - 1) / log(c)), A + B * c**_x)


def sult() -> Law:
    """The Standard Ultimate Life Table at every real age, with its published radix."""
    law = makeham(published.A, published.B, published.C)
    survival = published.RADIX * law._survival / law.l(published.FIRST_AGE)
    return Law("sult", powsimp(survival, combine="exp"), law._force)


def gompertz(B: Any, c: Any) -> Law:
    """The force is B c^x."""
    law = makeham(0, B, c)
    return Law(f"gompertz({B}, {c})", law._survival, law._force)


def de_moivre(omega: Any) -> Law:
    """Deaths are uniform from birth to age omega."""
    limit = _parameter(omega, "omega", above=0)
    return Law(f"de_moivre({omega})", 1 - _x / limit, 1 / (limit - _x), limit)


def constant_force(mu: Any) -> Any:
    """The law whose force is mu at every age.

    Of an arbitrary life table, as in constant_force(l), it is the fact that the force is constant between
    whole ages.
    """
    if isinstance(mu, UndefinedFunction):
        return about_table(ConstantForce, mu)
    force = _force(mu)
    return Law(f"constant_force({mu})", exp(-force * _x), force)


def step_force(forces: Mapping[Any, Any]) -> Law:
    """The force is 0 up to the first age of `forces`, and each value holds from its age to the next."""
    steps = [(_parameter(age, "an age"), _force(force)) for age, force in forces.items()]
    if not steps or not all(age.is_number and age >= 0 for age, _ in steps):
        raise ValueError(f"step_force takes forces by age, such as {{20: 0.1, 35: 0.05}}, not {forces}")
    cumulative, force = S.Zero, S.Zero
    cumulative_pieces, force_pieces = [], []
    for age, next_force in sorted(steps, key=lambda step: step[0]):
        cumulative_pieces.append((cumulative, _x < age))
        force_pieces.append((force, _x < age))
        cumulative, force = cumulative.xreplace({_x: age}) + next_force * (_x - age), next_force
    survival = exp(-Piecewise(*cumulative_pieces, (cumulative, True)))
    return Law(f"step_force({dict(forces)})", survival, Piecewise(*force_pieces, (force, True)))


_BY_NAME: dict[str, Callable[..., Law]] = {
    "makeham": makeham,
    "gompertz": gompertz,
    "demoivre": de_moivre,
    "constantforce": constant_force,
}
_DECIMAL = re.compile(r"[-+]?(\d{1,30}\.?\d{0,30}|\.\d{1,30})([eE][-+]?\d{1,2})?")


def parse_law(text: str) -> Law | None:
    """The law written as in "makeham:0.00022,2.7e-6,1.124", or None if the text names no law."""
    name, colon, rest = text.partition(":")
    law = _BY_NAME.get(re.sub(r"[-_\s]", "", name.lower()))
    if law is None or not colon:
        return None
    values = [value.strip() for value in rest.split(",")]
    parameters = signature(law).parameters
    if len(values) != len(parameters) or not all(map(_DECIMAL.fullmatch, values)):
        raise ValueError(f"cannot read the law {text!r}: write {name}:{','.join(parameters)} with numbers")
    return law(*map(float, values))


def _parameter(value: Any, name: str, above: int | None = None) -> Expr:
    parameter = None if isinstance(value, str) else sympify(value, strict=True)
    if not isinstance(parameter, Expr):
        raise TypeError(f"{name} must be a number or a sympy expression, not {value!r}")
    if parameter.is_number and not parameter.is_real:
        raise ValueError(f"{name} must be real and finite, not {value}")
    parameter = parameter.xreplace({number: Rational(str(number)) for number in parameter.atoms(Float)})
    if above is not None and (parameter - above).is_positive is False:
        raise ValueError(f"{name} must be greater than {above}, not {value}")
    return parameter


def _force(value: Any) -> Expr:
    force = _parameter(value, "a force")
    if force.is_negative:
        raise ValueError(f"a force cannot be negative: {value}")
    return force


def _of_age(formula: Expr) -> Lambda:
    taken = {symbol.name for symbol in formula.free_symbols - {_x}}
    age = _x if "x" in taken else Symbol("x", real=True)
    return Lambda(age, formula.xreplace({_x: age}))
