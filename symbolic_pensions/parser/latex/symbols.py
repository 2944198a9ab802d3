"""International Actuarial Notation: from a letter and its scripts to a function of the vocabulary."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

from symbolic_pensions.actuarial import standard
from symbolic_pensions.parser.grammar import Construction, Node
from symbolic_pensions.parser.latex import typed
from symbolic_pensions.parser.latex.factors import (
    Factor,
    is_label_in_brackets,
    is_letter,
    is_mark,
    is_one,
    is_single,
    is_word,
    letters_in,
    row,
)
from symbolic_pensions.parser.latex.statuses import AGES, Status, status_of

_TIMINGS = {"": "immediate", "ddot": "due", "bar": "continuous"}
_GROWTH = {"I": "increasing", "D": "decreasing"}
_ALL_CAUSES = ("tau", "T")
# With a subscript, these are standard. The others are so only with an age, as e_t may be an expense.
_ALWAYS_STANDARD = ("a", "A", "l", "d", "p", "q", "mu", "D", "N", "M")
_NEED_AN_AGE = ("s", "e", "E", "P", "V", "L", "T", "m", "S", "C", "R")
_OF_A_TABLE = {"l": standard.lives, "mu": standard.force}
_OVER_A_TERM = {
    "p": standard.survival,
    "d": standard.deaths,
    "L": standard.years_lived,
    "m": standard.central_rate,
}


@dataclass
class Symbols:
    expression: Callable[[Node], Node]
    notes: list[str]
    ages: set[str] = field(default_factory=lambda: {*AGES, "omega"})  # and an index while it runs over ages
    causes: dict[str, int] = field(default_factory=dict)  # the cause that each index stands for at present
    times: set[str] = field(default_factory=set)  # the letters seen in an age, a term or a deferral

    def is_standard(self, factor: Factor) -> bool:
        lower = factor.scripts.get("lower")
        if lower is None or any(map(is_word, lower.walk())):
            return False
        has_a_term = any(part.kind == "angle" for part in lower.walk())
        if factor.letter == "s":
            return has_a_term or is_letter(lower, "n")
        if (
            factor.letter in ("P", "V", "C", "R", "S", "m")
            and lower.kind == "number"
            and len(lower.marks[0]) == 1
        ):
            return False
        if factor.letter in ("E", "V") and "lower left" not in factor.scripts:
            return False
        if (
            lower.kind == "clauses"
            and not has_a_term
            and not all(is_letter(life, *AGES) for life in lower.parts)
        ):
            return False
        is_plainly_so = has_a_term or factor.accents or self.is_an_age(lower)
        return factor.letter in _ALWAYS_STANDARD or (factor.letter in _NEED_AN_AGE and bool(is_plainly_so))

    def is_an_age(self, node: Node) -> bool:
        letters = letters_in(node)
        return (
            not letters or bool(letters & self.ages) or any(_is_a_large_number(part) for part in node.walk())
        )

    def symbol(self, factor: Factor, growth: Factor | None = None) -> Node:
        """`growth` is the I or D of (IA) and (Da)."""
        lower, letter = factor.take("lower"), factor.letter
        if lower is None:
            raise factor.node.error("this symbol needs an age or a term as its subscript")
        if letter in ("a", "s") and is_letter(lower, "n"):
            self.notes.append(f"the subscript n of {letter} is read as a term certain.")
            lower = typed.node(lower, "angle", lower)
        status = status_of(lower, self._time)
        if letter in ("a", "s"):
            built = self._annuity(factor, status, _growth(growth))
        elif letter == "A":
            built = self._insurance(factor, status, _growth(growth))
        elif letter in ("P", "V"):
            timing, frequency = self._premium_mode(factor)
            if timing == "continuous":
                self.notes.append(
                    rf"\bar {letter} is for a yearly insurance; else write \bar {letter}(\bar A_x)."
                )
            built = self.policy(factor, self._benefit(factor, status), timing, frequency)
        else:
            built = self._of_survival(factor, status)
        status.check_all_read()
        _refuse_a_label(factor)
        return built

    def policy(self, factor: Factor, benefit: Node, timing: str = "", frequency: Node | None = None) -> Node:
        """The premium P or the reserve V for a benefit."""
        if not timing:
            timing, frequency = self._premium_mode(factor)
        paying = {"payments_per_year": frequency, "timing": timing}
        left = self._script(factor, "lower left")
        if factor.letter == "P":
            return typed.standard(factor.node, standard.premium, benefit, premium_term=left, **paying)
        if left is None:
            raise factor.node.error("a reserve needs its duration, as in {}_tV_x")
        years = self._script(factor, "upper left")
        return typed.standard(factor.node, standard.reserve, benefit, left, premium_term=years, **paying)

    def life(self, factor: Factor, subscript: Node) -> Node:
        """The life of T(x) or S_x(t), on the table that the factor's superscript names."""
        status = status_of(subscript, self._time)
        life = self._on_its_table(factor, status.life())
        status.check_all_read()
        return life

    def frequency(self, factor: Factor) -> Node | None:
        found = factor.take_upper(is_label_in_brackets)
        return self.expression(found.parts[0]) if found else None

    def _time(self, node: Node) -> Node:
        self.times |= letters_in(node)
        return self.expression(node)

    def _script(self, factor: Factor, corner: str) -> Node | None:
        script = factor.take(corner)
        return self._time(script) if script else None

    def _deferral_and_term(self, factor: Factor) -> tuple[Node | None, Node | None]:
        """The u and the t of u|t."""
        left = factor.scripts.get("lower left")
        if left is None or left.kind != "divided" or left.marks != ("|",):
            return None, None
        factor.take("lower left")
        deferral, *term = map(self._time, left.parts)
        return deferral, term[0] if term else None

    def _payments(self, factor: Factor, status: Status) -> dict[str, Any]:
        """The keywords that annuities and insurances share."""
        deferral, term = self._deferral_and_term(factor)
        return {
            "term": term or status.take("term"),
            "deferral": deferral or typed.number(factor.node, 0),
            "payments_per_year": self.frequency(factor),
            "rate": status.take("rate"),
        }

    def _annuity(self, factor: Factor, status: Status, growth: str | None) -> Node:
        at, keywords = factor.node, self._payments(factor, status)
        keywords |= {"timing": _TIMINGS[factor.take_accent(*_TIMINGS)], "growth": growth}
        if factor.letter == "s":
            deferral = keywords.pop("deferral")
            if deferral.marks != ("0",) or not keywords["term"]:
                raise at.error("an accumulation has a term, and no deferral")
            if not status.lives:
                return typed.standard(at, standard.accumulation, **keywords)
            if growth or keywords["rate"]:
                raise at.error("an accumulation with survivorship is level, and at the rate i")
            return typed.standard(at, standard.life_accumulation, status.life(), **keywords)
        if not status.lives:
            return typed.standard(at, standard.annuity_certain, **keywords)
        keywords |= {"guarantee": status.take("guarantee"), "moment": self._script(factor, "upper left")}
        return typed.standard(at, standard.annuity, self._on_its_table(factor, status.life()), **keywords)

    def _insurance(self, factor: Factor, status: Status, growth: str | None) -> Node:
        is_continuous = bool(factor.take_accent("bar"))
        cause = factor.take_upper(
            lambda script: is_label_in_brackets(script) and _is_a_cause(script.parts[0])
        )
        if cause:
            raise cause.error("this could be a cause of exit or a frequency; write the insurance as a sum")
        keywords = self._payments(factor, status) | {"moment": self._script(factor, "upper left")}
        if is_continuous:
            keywords["timing"] = "continuous"
        return self._benefit(factor, status, growth=growth, **keywords)

    def _benefit(self, factor: Factor, status: Status, **keywords: Any) -> Node:
        """A whole life, term or endowment insurance, or a pure endowment, by the place of the 1."""
        has_an_angle = any(part.kind == "angle" for part in status.at.walk())
        term = keywords.pop("term", None) or status.take("term")
        self._place_the_numeral(factor, status, has_a_term=has_an_angle)
        if status.orders == {None: 1} and term:
            status.orders.clear()
            if keywords.get("growth") or keywords.get("deferral", term).marks not in (("0",), term.marks):
                raise factor.node.error("a pure endowment neither grows nor is deferred")
            shared = {keyword: keywords.get(keyword) for keyword in ("moment", "rate")}
            return typed.standard(factor.node, standard.pure_endowment, status.life(), term=term, **shared)
        is_endowment = has_an_angle and not status.orders
        if status.orders == {0: 1} and len(status.lives) == 1:
            status.orders.clear()
        return typed.standard(
            factor.node, standard.insurance, status.life(), term=term, endowment=is_endowment, **keywords
        )

    def _place_the_numeral(self, factor: Factor, status: Status, has_a_term: bool) -> None:
        """A 1 that is typed as a superscript stands over the first thing in the subscript."""
        if status.orders:
            return
        if pushed := factor.take_upper(lambda script: is_mark(script, "~1")):
            age = status.at.parts[0] if status.at.kind == "divided" else status.at
            if not (has_a_term and is_single(age)):
                raise pushed.error(
                    r"only the page shows what this 1 stands over: write \overset{1}{...} there"
                )
            self.notes.append("a 1 after spaces is read as standing over the term: a pure endowment.")
            status.orders[None] = 1
        elif has_a_term and factor.take_upper(is_one):
            status.lives, status.orders = [status.life()], {0: 1}
        elif len(status.lives) > 1 and (
            numeral := factor.take_upper(lambda script: script.marks in (("1",), ("2",)))
        ):
            status.orders[0] = int(numeral.marks[0])
            if not is_one(numeral):
                self.notes.append("a 2 on two lives is read as an order of deaths; a square needs brackets.")

    def _premium_mode(self, factor: Factor) -> tuple[str, Node | None]:
        return "continuous" if factor.take_accent("bar") else "due", self.frequency(factor)

    def _of_survival(self, factor: Factor, status: Status) -> Node:
        at, letter = factor.node, factor.letter
        if letter == "q":
            self._place_the_numeral(factor, status, has_a_term=False)
        life, one = self._on_its_table(factor, status.life()), typed.number(at, 1)
        if letter == "q":
            deferral, term = self._deferral_and_term(factor)
            term = term or self._script(factor, "lower left") or one
            return typed.standard(
                at, standard.failure, life, term=term, deferral=deferral or typed.number(at, 0)
            )
        if letter in _OVER_A_TERM:
            return typed.standard(
                at, _OVER_A_TERM[letter], life, term=self._script(factor, "lower left") or one
            )
        if letter in _OF_A_TABLE:
            return typed.standard(at, _OF_A_TABLE[letter], life)
        if letter == "T":
            return typed.standard(at, standard.years_lived, life, term=typed.name(at, "oo"))
        if letter == "e":
            ring = factor.take_accent("mathring", "dot", "bar") or factor.take_upper(_is_a_ring)
            return typed.standard(
                at, standard.life_expectancy, life, term=status.take("term"), complete=bool(ring)
            )
        if letter == "E":
            term, moment = self._script(factor, "lower left"), self._script(factor, "upper left")
            return typed.standard(
                at, standard.pure_endowment, life, term=term, moment=moment, rate=status.take("rate")
            )
        if factor.take_accent("mathcal"):
            self.notes.append(
                f"the script {letter} is read as the commutation function, and not as a random count."
            )
        return typed.standard(
            at, _commutation, life, letter=letter, continuous=bool(factor.take_accent("bar"))
        )

    def _on_its_table(self, factor: Factor, life: Node) -> Node:
        """A superscript such as (1) or (τ) names a cause of exit, and a prime its single-decrement table."""
        label = factor.take_upper(is_label_in_brackets)
        if label is None:
            return life
        word = label.parts[0].marks[0]
        cause = int(word) if word.isdigit() else "tau" if word in _ALL_CAUSES else self.causes.get(word, word)
        is_primed = factor.take_upper(lambda script: is_mark(script, "prime", "*"))
        return typed.standard(
            label, standard.single_decrement if is_primed else standard.decrement, life, cause=cause
        )


def is_benefit(node: Node) -> bool:
    """Whether P(...) is the premium for it. P(a_x) is a product, unless the annuity is deferred."""
    if not isinstance(node, Construction):
        return False
    if node.function is standard.annuity:
        return node.argument("deferral").marks != ("0",)
    return node.function in (standard.insurance, standard.pure_endowment)


def _commutation(life: Any, letter: str, continuous: bool) -> Any:
    return standard.commutation(letter, life, continuous=continuous)


def _growth(letter: Factor | None) -> str | None:
    if letter is None:
        return None
    manner = "continuously " * bool(letter.take_accent("bar"))
    if letter.upper:
        raise letter.upper[0].error("growth by the year or continuously is understood, and no other")
    letter.check_all_read()
    return manner + _GROWTH[letter.letter]


def _refuse_a_label(factor: Factor) -> None:
    """The d of q^d_x and the 01 of p^{01}_x are not powers. The s of p^s_x is."""
    for script in factor.upper:
        pieces = row(script)
        may_be_a_power = factor.letter in ("p", "l") and len(pieces) == 1 and not is_word(script)
        is_label = all(piece.kind == "letter" for piece in pieces) and not may_be_a_power
        is_states = script.kind == "number" and script.marks[0].startswith("0") and script.marks[0].isdigit()
        if is_label or is_states:
            raise script.error("this superscript is not standard; for a power, put the symbol in brackets")


def _is_a_ring(script: Node) -> bool:
    return script.marks in (("circ",), ("o",), ("0",))


def _is_a_cause(label: Node) -> bool:
    return is_letter(label, "j", "d", "w", *_ALL_CAUSES)


def _is_a_large_number(node: Node) -> bool:
    """As in 40 + t."""
    return node.kind == "number" and node.marks[0].isdigit() and len(node.marks[0]) > 1
