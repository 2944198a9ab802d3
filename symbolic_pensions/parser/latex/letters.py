"""What a letter stands for: a standard symbol, a number, or a function of the author's own."""

from collections.abc import Callable
from dataclasses import dataclass, field

from symbolic_pensions.actuarial import standard
from symbolic_pensions.actuarial.standard.names import VALUES, members
from symbolic_pensions.parser.grammar import Node
from symbolic_pensions.parser.latex import typed
from symbolic_pensions.parser.latex.chance import LIFETIMES
from symbolic_pensions.parser.latex.factors import (
    Factor,
    is_bracket,
    is_label_in_brackets,
    is_letter,
    is_mark,
    is_single,
    is_word,
    letters_in,
    listed,
    terms,
)
from symbolic_pensions.parser.latex.statuses import AGES
from symbolic_pensions.parser.latex.symbols import Symbols, is_benefit
from symbolic_pensions.parser.latex.usage import Usage

_OF_A_LIFETIME = {
    "s": standard.survival_function,
    "S": standard.survival_function,
    "F": standard.distribution,
    "f": standard.density,
}
_UNDER_UNIFORM_DEATHS = {"alpha": standard.alpha, "beta": standard.beta}
_CALLED_WITH_AN_AGE = ("l", "mu", "p", "q", "A", "D", "N")
_POINT = "xi"


@dataclass
class Letters:
    expression: Callable[[Node], Node]
    symbols: Symbols
    usage: Usage
    is_standard: bool  # the model is
    is_random: bool = False  # inside E, Var, Cov or Pr
    own: dict[str, int] = field(
        default_factory=dict
    )  # the author's functions, with their numbers of arguments

    def read(self, factor: Factor, bracket: Node | None) -> tuple[Node, bool]:
        """The meaning, and whether it took in the round `bracket` that follows."""
        if bracket and (applied := self._standard_call(factor, bracket.parts[0])):
            return applied, True
        if lifetime := self._lifetime(factor, factor.scripts.get("lower")):
            return lifetime, False
        if self.symbols.is_standard(factor):
            return self._with_primes(factor, self.symbols.symbol(factor)), False
        if of_interest := self._of_interest(factor):
            return of_interest, False
        return self._own(factor, bracket)

    def _standard_call(self, factor: Factor, inside: Node) -> Node | None:
        letter, lower, at = factor.letter, factor.scripts.get("lower"), factor.node
        may_be_a_policy = letter in ("P", "V") and not lower and inside.kind in ("factor", "product")
        if may_be_a_policy and is_benefit(benefit := self.expression(inside)):
            return self.symbols.policy(factor, benefit)
        if len(listed(inside)) > 1:
            return None
        if (
            letter in _UNDER_UNIFORM_DEATHS
            and factor.is_bare
            and (inside.kind == "number" or is_letter(inside, "m", "infty"))
        ):
            return typed.standard(at, _UNDER_UNIFORM_DEATHS[letter], self.expression(inside))
        if letter in _OF_A_LIFETIME and (life := self._life_of(factor, inside)):
            return self._with_primes(
                factor, typed.standard(at, _OF_A_LIFETIME[letter], life, self.expression(inside))
            )
        if letter == "mu" and lower and is_single(inside) and self.symbols.is_an_age(lower):
            factor.scripts["lower"] = typed.node(
                lower, "sum", *terms(lower), typed.node(inside, "signed", inside, marks="+")
            )
            return self._with_primes(factor, self.symbols.symbol(factor))
        if lower or factor.accents or (letter in self.usage.numbers and not is_single(inside)):
            return None
        first = terms(inside)[0]
        starts_with_an_age = is_letter(first, *self.symbols.ages) or inside.kind == "number"
        if letter in _CALLED_WITH_AN_AGE and (
            starts_with_an_age or (letter in ("l", "mu") and is_single(inside))
        ):
            factor.scripts["lower"] = inside
            return self._with_primes(factor, self.symbols.symbol(factor))
        return (
            self._lifetime(factor, inside) if starts_with_an_age or letters_in(inside) <= set(AGES) else None
        )

    def _life_of(self, factor: Factor, time: Node) -> Node | None:
        """The life in S_x(t). It is newly born in S_0(x), S_X(x) and S(x)."""
        lower = factor.scripts.get("lower")
        if lower is None:
            is_of_an_age = is_letter(terms(time)[0], *self.symbols.ages) or time.kind == "number"
            if factor.letter not in "Ss" or factor.letter in self.usage.numbers or not is_of_an_age:
                return None
            self.symbols.notes.append(
                f"{factor.letter}(x) is read as the chance of surviving from birth to age x."
            )
            return typed.number(time, 0)
        if factor.letter == "s":
            return None
        variable = Factor(lower)
        if variable.letter == "T" and "lower" in variable.scripts and not variable.upper:
            lower = variable.scripts["lower"]
        elif is_letter(lower, "X", "T"):
            lower = (
                typed.number(lower, 0) if lower.marks == ("X",) else typed.node(lower, "letter", marks=["x"])
            )
        if not self.symbols.is_an_age(lower):
            return None
        factor.take("lower")
        return self.symbols.life(factor, lower)

    def _lifetime(self, factor: Factor, age: Node | None) -> Node | None:
        """T_x and K_x. Outside E, Var, Cov and Pr, T_x is the life table's total of years lived."""
        is_random = self.is_random or (factor.letter == "K" and age and is_letter(age, *AGES))
        if not is_random or factor.letter not in ("X", *LIFETIMES) or set(factor.accents) - {"tilde"}:
            return None
        at = factor.node
        if factor.letter == "X":
            if age is not None:
                return None
            self.symbols.notes.append("X is read as the age at death, T_0.")
            return typed.standard(at, standard.future_lifetime, typed.number(at, 0))
        factor.take_accent("tilde")
        factor.take("lower")
        frequency = self.symbols.frequency(factor) if factor.letter == "K" else None
        life = self.symbols.life(factor, age) if age else typed.name(at, "x")
        if frequency is None:
            return typed.standard(at, LIFETIMES[factor.letter], life)
        periods = typed.joined(frequency, "*", typed.standard(at, standard.future_lifetime, life))
        return typed.joined(typed.call(at, "floor", periods), "/", frequency)

    def _with_primes(self, factor: Factor, symbol: Node) -> Node:
        """l'_x, or S'_x(t), is the derivative in the last argument."""
        if not (order := factor.take_primes()):
            return symbol
        *others, point = symbol.parts
        if factor.letter not in ("l", "mu", "D", *_OF_A_LIFETIME) or point.kind == "construction":
            raise factor.node.error(r"this prime is not understood; a derivative is \frac{d}{dx}")
        variable = typed.name(point, _POINT)
        slope = typed.call(
            point, "diff", typed.with_parts(symbol, *others, variable), variable, typed.number(point, order)
        )
        return typed.call(point, "at", slope, variable, point)

    def _of_interest(self, factor: Factor) -> Node | None:
        """A nominal rate such as i^{(m)}, or v_j, the discount factor at the rate j."""
        letter, lower, at = factor.letter, factor.scripts.get("lower"), factor.node
        if factor.accents:
            return None
        if (
            letter == "v"
            and lower
            and (is_letter(lower, "i", "j") or (lower.kind == "number" and not lower.marks[0].isdigit()))
        ):
            one = typed.number(at, 1)
            return typed.joined(
                one, "/", typed.joined(one, "+", self.expression(factor.scripts.pop("lower")))
            )
        if letter in ("i", "j", "d") and not lower and (frequency := self.symbols.frequency(factor)):
            nominal = standard.nominal_discount if letter == "d" else standard.nominal_interest
            return typed.standard(at, nominal, frequency, rate=typed.name(at, "j") if letter == "j" else None)
        return None

    def _own(self, factor: Factor, bracket: Node | None) -> tuple[Node, bool]:
        """b_t and b(t) are b(t). A label, as in b_0, \\bar b or b^{\\text{net}}, is part of the name."""
        letter, at = factor.letter, factor.node
        if letter in ("partial", "mathrm d"):
            raise at.error("this differential belongs to no derivative or integral")
        labels = []
        while accent := factor.take_accent("bar", "ddot", "dot", "hat", "tilde", "mathring", "mathcal"):
            labels.append(accent.removeprefix("math"))
        if factor.take_upper(lambda script: is_mark(script, "*", "star")):
            labels.append("star")
        if word := factor.take_upper(is_word):
            labels.append(word.marks[0])
        arguments = [script for script in [factor.take("lower left")] if script]
        for item in listed(lower) if (lower := factor.take("lower")) else ():
            is_a_count = (
                item.kind == "number" and item.marks[0].isdigit() and letter not in self.usage.indexed
            )
            if is_word(item) or (is_a_count and not arguments):
                labels.append(item.marks[0])
            else:
                arguments.append(item)
        is_plain = not (arguments or labels)
        is_applied = (
            bracket is not None
            and all(script.kind == "mark" for script in factor.upper)
            and (
                self.usage.is_applied(letter, bracket)
                if is_plain
                else is_single(bracket.parts[0]) or len(listed(bracket.parts[0])) > 1
            )
        )
        if bracket and is_applied:
            arguments += listed(bracket.parts[0])
        primes = factor.take_primes()
        if not is_applied:
            labels, primes = labels + ["prime"] * primes, 0
        if label := factor.take_upper(is_label_in_brackets):
            raise label.error(f"this superscript is not standard on {letter}; write a power without brackets")
        for script in factor.upper if letter.isupper() else ():
            if is_letter(script, "g", "G", "e", "n", "N", "r", "w", "d"):
                self.symbols.notes.append(
                    rf"{letter}^{script.marks[0]} is read as a power; a label is ^{{\text{{word}}}}."
                )
        name = "_".join(["oo" if letter == "infty" else letter, *labels])
        if not arguments:
            return typed.name(at, name), False
        if any(part.kind == "angle" for argument in arguments for part in argument.walk()):
            raise at.error(f"{letter} with a term in its subscript is not a standard symbol")
        name = self._function_name(name, len(arguments))
        return typed.node(
            at, "call", *map(self.expression, arguments), marks=[name, *["'" * primes] * bool(primes)]
        ), is_applied

    def _function_name(self, name: str, arity: int) -> str:
        """A typed name stands for one thing, so the s of s_x gives way to a number s."""
        if name in self.usage.numbers or (self.is_standard and _is_taken(name)):
            name += "_fn"
        if self.own.setdefault(name, arity) != arity:
            name += str(arity)
        return name


def _is_taken(name: str) -> bool:
    try:
        return name in VALUES or bool(members(name))
    except ValueError:  # It is a misspelling of a standard name.
        return True


def round_bracket(following: Factor | None) -> Node | None:
    if following and is_bracket(following.nucleus) and not following.scripts:
        return following.nucleus
    return None
