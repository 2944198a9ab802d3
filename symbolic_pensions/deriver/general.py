"""A claim about age 65 or 360 payments, proved for any age or term and then cited.

The prover would write out that many terms, and multiply out that high a power.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from sympy import And, Basic, Expr, Implies, Product, S, Sum, Symbol, Tuple
from sympy.core.function import AppliedUndef

from symbolic_pensions.deriver.answer import Answer
from symbolic_pensions.deriver.proving import Checker, Lemma
from symbolic_pensions.kernel.syntax import rebuild, substitute, unfold
from symbolic_pensions.prover.prove import prove
from symbolic_pensions.prover.result import Citation, Result, Step, Steps

LARGEST_KEPT = 12


def proved_in_general(checker: Checker, assumed: Sequence[Basic], lemmas: Sequence[Lemma]) -> Answer | None:
    question, premises = checker.question, checker.premises
    numbers = dict(_symbols_for(Tuple(checker.claim, *premises), checker.typical.names))
    if not numbers:
        return None
    near = {
        sign * (n + gap): sign * (s + gap)
        for s, n in numbers.items()
        for gap in (-1, 0, 1)
        for sign in (1, -1)
    }
    near |= {n: symbol for symbol, n in numbers.items()}

    def general(*formulas: Basic) -> tuple[Basic, ...]:
        return tuple(_replaced(formula, near) for formula in formulas)

    for symbol, number in numbers.items():
        checker.typical.learn(symbol, number)
    wider = replace(question, given=(*general(*question.given), *(symbol > 0 for symbol in numbers)))
    (claim,) = general(checker.claim)
    steps = [lemma if lemma.given else Lemma(*general(lemma.claim)) for lemma in lemmas]
    found = Checker(claim, general(*premises), wider, checker.typical).proved(general(*assumed), steps)
    if not isinstance(found, Answer):
        return None
    cited: Result = found
    if premises:  # as a hypothesis, an equation with the numbers in it would be multiplied out too
        implication = _implied(general(*premises), claim)
        cited = Checker(implication, (), wider, checker.typical).with_lemmas(list(found.conditions), steps)
    instances = (substitute(condition, numbers) for condition in cited.conditions)
    added = tuple(condition for condition in instances if condition.doit(deep=False) is not S.true)
    if not cited:
        return None
    using = [Citation(cited, numbers)]
    result = prove(
        _implied(premises, checker.claim), (*question.given, *added), question.seconds_left(), using
    )
    if not result:
        return None
    proof = [Step("in general: {}", (claim,)), *(replace(step, depth=step.depth + 1) for step in found.steps)]
    proof += (Step("take {} = {}", pair) for pair in numbers.items())
    result = replace(result, may_be_empty=result.may_be_empty or found.may_be_empty)
    return Answer.of(result, claim=checker.claim, given=checker.given, added=added, steps=Steps(proof))


def _symbols_for(formulas: Tuple, taken: set[str]) -> Iterator[tuple[Symbol, Expr]]:
    """A symbol for each large age or number of terms. A number that is one more goes by the same symbol."""
    whole, last = unfold(formulas), S(LARGEST_KEPT - 1)
    ranges = [limits for total in whole.atoms(Sum, Product) for limits in total.limits]
    counted = {number.doit() for _, lower, upper in ranges for number in (lower, upper - lower + 1)}
    counted |= {age.as_coeff_Add()[0] for use in whole.atoms(AppliedUndef) for age in use.args}
    names = (name for n in range(len(counted) + len(taken)) if (name := f"N{n or ''}") not in taken)
    for number in sorted(number for number in counted if number.is_Integer):
        if number > last + 1 and formulas.has(number - 1, number, number + 1):
            last = number
            yield Symbol(next(names), integer=True), number


def _replaced(expr: Basic, numbers: Mapping[Expr, Expr]) -> Basic:
    if expr.is_Integer or not expr.has(*numbers):
        return numbers.get(expr, expr)
    return rebuild(expr, [_replaced(arg, numbers) for arg in expr.args])


def _implied(premises: Sequence[Basic], claim: Basic) -> Basic:
    return Implies(And(*premises), claim) if premises else claim
