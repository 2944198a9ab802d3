"""`derive`: find a formula for an expression, and prove it."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import Any

from sympy import Derivative, Eq, Expr, Limit, oo
from sympy.core.function import AppliedUndef
from sympy.logic.boolalg import Boolean

from symbolic_pensions.deriver.answer import Answer
from symbolic_pensions.deriver.forms import closed_forms, forms_in_terms_of
from symbolic_pensions.deriver.proving import doubt
from symbolic_pensions.deriver.question import NotFound, Question
from symbolic_pensions.deriver.task import Task
from symbolic_pensions.kernel.syntax import Defined
from symbolic_pensions.render.text import text

MOST_FORMS = 2  # that the prover is asked about


def derive(
    expression: Expr,
    given: Iterable[Boolean] = (),
    timeout: float = 30,
    using: Iterable[Any] = (),
    *,
    in_terms_of: Sequence[Expr] = (),
    names: Iterable[Any] = (),
) -> Answer:
    """Work out the sums, integrals, products, limits and derivatives of `expression`, and prove the result.

    The formula is the answer's `value`, which is None if none was found. It may use `names`, which are
    quantities, and what `given` defines. With `in_terms_of`, it is written with those expressions.
    """
    terms = [in_terms_of] if isinstance(in_terms_of, Expr) else list(in_terms_of)
    for each in (expression, *terms):
        if not isinstance(each, Expr):
            raise TypeError(f"derive takes a sympy expression, not {each!r}")
    if expression in terms:
        raise ValueError(f"{text(expression)} cannot be put in terms of itself")

    question = Question.of(given, using, [*names, *terms], timeout)
    return question.answered(expression, lambda: _derived(Task(question, expression, question.given), terms))


def _derived(task: Task, terms: Sequence[Expr]) -> Answer:
    forms = forms_in_terms_of(task, terms) if terms else closed_forms(task)
    doubts = list[str]()
    for form in forms[:MOST_FORMS]:
        if isinstance(result := task.proved(Eq(task.subject, form, evaluate=False)), Answer):
            return replace(result, values=(form,))
        doubts += doubt(f"it may be {text(form)}", result)
    if task.diverges or (task.value == oo and not task.subject.has(Limit)):
        raise NotFound("it does not seem to converge")
    if doubts:
        raise NotFound(doubts[0])
    if terms:
        raise NotFound(f"found no formula in terms of {', '.join(map(text, terms))}")
    points = (fact for fact in task.given if isinstance(fact, Eq) and _looks_like_a_law(fact))
    hints = (f"; {text(fact)} is about one point, unless it is stated with forall" for fact in points)
    raise NotFound("found no closed form" + next(hints, ""))


def _looks_like_a_law(fact: Eq) -> bool:
    """Whether it has the same function twice at a variable, or a derivative."""
    uses = [use.func for use in fact.atoms(AppliedUndef) if use.free_symbols]
    return not fact.has(Defined) and (
        len(set(uses)) < len(uses) or bool(fact.atoms(Derivative) and fact.free_symbols)
    )
