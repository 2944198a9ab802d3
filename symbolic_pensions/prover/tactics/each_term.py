"""Convergence, a term at a time."""

from sympy import S

from symbolic_pensions.kernel.convergence import Converge, unwrapped
from symbolic_pensions.kernel.integration import tail_shift
from symbolic_pensions.kernel.polynomial import product
from symbolic_pensions.kernel.rules import Goal, Have
from symbolic_pensions.kernel.terms import AtLeast, Convergent, Formula, Near, free, put
from symbolic_pensions.prover.script import Script, by
from symbolic_pensions.prover.search import Outcome, Search
from symbolic_pensions.prover.shapes import functions_in, writable


def by_each_term(goal: Goal, search: Search) -> Outcome:
    """Multiply the body out, and show that each of its terms converges by itself.

    Example: converges(sum(k^2*(l(x + k) - l(x + k + 1)), k, 0, oo))
    Given: positive(l); converges(sum(k^2*l(x + k), k, 0, oo))
    """
    context, formula = goal
    whole, points = unwrapped(formula, context)
    z, shift = context.fresh(whole.slot, formula), tail_shift(whole, context).term
    start = put(whole.ends[0] + shift, points)
    body = context.assume(AtLeast(z, start)).normal(whole.at(z - shift))
    terms = [product(monomial).term for monomial in body.by(z)]
    if not writable(body) or not functions_in(whole) or (terms == [whole.opened(z)] and not shift):
        return None
    script, lemmas = Script(goal), []
    for term in terms:
        lemma: Formula = Convergent(whole.of(term, z, start, S.Infinity))
        for variable, point in reversed(points.items()):
            lemma = Near.of(lemma, variable, point) if variable in free(term) else lemma
        if not script.add(Have(lemma), search):
            return None
        lemmas.append(lemma)
    return script.finish(by(Converge(tuple(lemmas)), search))
