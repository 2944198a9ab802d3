"""A certificate in an actuary's words. Side conditions are checked, but not told."""

from collections.abc import Iterator, Mapping
from dataclasses import replace

from sympy import Basic, Derivative, Eq, Function, Integral, Mul, Sum, exp, log

from symbolic_pensions.kernel import analysis, limits, rules, tails
from symbolic_pensions.kernel.calculus import derivative
from symbolic_pensions.kernel.convergence import Converge, Dominate, Exhaust
from symbolic_pensions.kernel.replacement import Define
from symbolic_pensions.kernel.rules import Goal, Rule
from symbolic_pensions.kernel.syntax import Defined, unfold
from symbolic_pensions.kernel.terms import (
    RANGES,
    All,
    Area,
    Binder,
    Branch,
    Equal,
    Every,
    Formula,
    Lim,
    Prod,
    Tends,
    Total,
    mentions,
    negation,
    put,
)
from symbolic_pensions.kernel.theorem import Cite, Problem, Proof
from symbolic_pensions.kernel.values import Abs, Applied
from symbolic_pensions.prover.display import Display
from symbolic_pensions.prover.result import Step, Steps
from symbolic_pensions.prover.shapes import closed, pieces

Premises = list[tuple[Goal, Proof]]
COLLECT, ARITHMETIC = "collect terms", "the rest is arithmetic"
MOST_NAMED = 5
NOUNS = {Area: "integrand", Total: "terms", Prod: "factors"}
CLOSING_WORDS = {
    limits.Known: "use the limit that is known",
    limits.Continuous: "pass to the limit, by continuity",
    limits.Hopital: "apply l'Hôpital's rule",
    limits.Decay: "each term decays to 0",
    limits.Improper: "the integral or sum converges",
    limits.Unbounded: "the reciprocal is positive and tends to 0",
    limits.Riemann: "it is a Riemann sum, in steps that shrink to 0",
    limits.Ordered: "the order holds on the way, and so in the limit",
    tails.Vanish: "its integral or sum converges, so it tends to 0",
    Converge: "each term is known to converge, or decays fast enough",
    Dominate: "compare with a bound that converges",
    Exhaust: "the terms have one sign, and the total up to any point has a limit",
}


def narrate(problem: Problem, goal: Goal, proof: Proof, names: Mapping[Rule, str]) -> tuple[Step, ...]:
    """`names` says how each citation is referred to."""
    narrator = _Narrator(Display((problem.claim, *problem.given)), names)
    told = list(narrator.steps(goal, proof, 0, preamble=len(problem.parts) - 1))
    steps = [*(() if any(names.values()) else _opening(problem.claim)), *told]
    return Steps(step for n, step in enumerate(steps) if step not in steps[max(n - 1, 0) : n])


def _opening(claim: Basic) -> Iterator[Step]:
    named = tuple(sorted(claim.atoms(Defined), key=str))
    if len(named) > MOST_NAMED or any(not quantity.free_symbols <= claim.free_symbols for quantity in named):
        yield Step("unfold the definitions")
    elif named:
        yield Step("unfold " + ", ".join(["{}"] * len(named)), named)
    slopes = unfold(claim).atoms(Derivative)
    inside = {
        type(part)
        for slope in slopes
        for part in slope.atoms(Integral, Sum)
        if part.free_symbols & set(slope.variables)
    }
    if inside:
        yield Step("differentiate under the integral" if Integral in inside else "differentiate term by term")
    elif any(not slope.expr.is_Function for slope in slopes):
        yield Step("differentiate")


class _Narrator:
    def __init__(self, display: Display, names: Mapping[Rule, str]) -> None:
        self.display, self.names = display, names
        self.told: set[Formula] = set()

    def step(self, depth: int, words: str, *terms: Basic) -> Step:
        return Step(words, tuple(map(self.display, terms)), depth)

    def body(self, binder: Binder) -> Basic:
        return binder.opened(self.display.variable(binder.slot, binder))

    def steps(self, goal: Goal, proof: Proof, depth: int, preamble: int = 0) -> Iterator[Step]:
        """The first `preamble` introductions only take in the hypotheses, and show the claim's conditions."""
        rule = proof.rule
        premises = list(zip(rule.apply(goal), proof.premises, strict=True))
        if isinstance(rule, rules.Generalise):
            self.display.folded = {name: term for term, name in rule.names(goal).items()}
            self.told |= {put(fact, rule.names(goal)) for fact in self.told}
            yield from self.steps(*premises[-1], depth)
        elif isinstance(rule, rules.Introduce) and (preamble or not isinstance(goal.formula, All)):
            yield from self.steps(*premises[-1], depth, max(preamble - 1, 0))
        elif isinstance(rule, rules.Introduce) and _is_all_arithmetic(proof):
            yield from dict.fromkeys(step for premise in premises for step in self.steps(*premise, depth))
        elif isinstance(rule, rules.Introduce | rules.Cases | rules.Induction):
            for heading, premise in self._branches(rule, premises, depth):
                yield heading
                yield from list(self.steps(*premise, depth + 1)) or [Step("this is immediate", (), depth + 1)]
        elif preamble and isinstance(rule, rules.Have) and not self._cites(premises[1][1]):
            yield self.step(depth, "from the hypotheses, {}", rule.lemma)
            yield from self.steps(*premises[-1], depth, preamble)
        elif closing := list(self._closing(rule, goal, premises, depth)):
            yield from closing
        elif premises:
            yield from self._opening_move(rule, premises, depth)
            yield from self.steps(*premises[-1], depth, preamble)

    def _cites(self, proof: Proof) -> bool:
        return isinstance(proof.rule, Cite) or any(map(self._cites, proof.premises))

    def _branches(
        self, rule: Rule, premises: Premises, depth: int
    ) -> Iterator[tuple[Step, tuple[Goal, Proof]]]:
        if isinstance(rule, rules.Cases):
            headings = [self.step(depth, "if {}", test) for test in (rule.test, negation(rule.test))]
        elif isinstance(rule, rules.Induction):
            headings = [
                Step(words, (), depth) for words in ("by induction: at the start", "and from one to the next")
            ]
        else:
            headings = [self.step(depth, "show {}", goal.formula) for goal, _ in premises]
        return zip(headings, premises[-len(headings) :], strict=True)

    def _closing(self, rule: Rule, goal: Goal, premises: Premises, depth: int) -> Iterator[Step]:
        """The steps of a rule that settles its goal."""
        if type(rule) in CLOSING_WORDS:
            if isinstance(rule, limits.Continuous):
                parts = (premise for premise in premises if isinstance(premise[0].formula, Tends))
                yield from dict.fromkeys(
                    s for part in parts for s in self.steps(*part, depth) if "continuity" not in s.words
                )
            yield Step(CLOSING_WORDS[type(rule)], (), depth)
        elif isinstance(rule, analysis.Termwise):
            yield Step(f"by the sign of the {NOUNS[goal.formula.args[0].func]}", (), depth)
            yield from _without_routine(self.steps(*premises[-1], depth))
        elif isinstance(rule, rules.Collect):
            yield from (self.step(depth, "use {}", row) for _, row in rule.multiples if row not in self.told)
            yield from () if rule.multiples else (Step(words, (), depth) for words in _range_work(goal))
            yield Step(COLLECT, (), depth)
        elif isinstance(rule, rules.Arithmetic) and goal.formula not in goal.context.facts:
            if rule.effort > 1:
                yield Step("exp lies above its tangents", (), depth)
            elif mentions(goal.formula, log) or (
                rule.effort and mentions(goal.formula, exp) and not self.told
            ):
                yield Step("exp and log increase", (), depth)
            yield Step(COLLECT if isinstance(goal.formula, Equal) else ARITHMETIC, (), depth)

    def _opening_move(self, rule: Rule, premises: Premises, depth: int) -> Iterator[Step]:
        """The steps of a rule that leaves a main goal."""
        if isinstance(rule, Cite):
            self.told.add(cited := rule.instance(rule.theorem.problem.parts[-1][0]))
            if rule not in self.names:
                yield self.step(depth, "use the theorem that {}", cited)
            elif name := self.names[rule]:
                yield Step("use " + name.replace("{", "{{").replace("}", "}}"), (), depth)
        elif isinstance(rule, rules.Have):
            yield from self._lemma(rule.lemma, *premises[1], depth)
        elif isinstance(rule, rules.Replace):
            yield from self._replacement(Equal(rule.old, rule.new), *premises[1], depth)
        elif isinstance(rule, limits.Evaluate) and Equal(rule.limit, rule.value) not in self.told:
            self.told.add(Equal(rule.limit, rule.value))
            yield self.step(depth, "show {}", Equal(rule.limit, rule.value))
            yield from self.steps(*premises[1], depth + 1)
        elif isinstance(rule, analysis.Fundamental):
            self.told.add(rule.equation)
            yield self._fundamental(rule, depth)
        elif isinstance(rule, analysis.Split):
            self.told.add(rule.equation)
            yield self.step(depth, "split the range at {}", rule.point)
        elif isinstance(rule, analysis.Regroup):
            self.told.add(rule.equation)
            yearly = rule.period == 1 and isinstance(rule.whole, Area)
            words = "take {} a year at a time" if yearly else "regroup {} in blocks of {}"
            yield self.step(depth, words, *(rule.whole, rule.period)[: 2 - yearly])
        elif isinstance(rule, Define | analysis.Differentiate):
            words = "use {}" if isinstance(rule, Define) else "differentiate {}"
            yield self.step(depth, words, self.body(rule.fact))
        elif isinstance(rule, limits.Eventually):
            yield self.step(
                depth, "bound it by {}" if rule.squeeze else "write it as {}", self.body(rule.other)
            )
        elif isinstance(rule, tails.Parts):
            words = "{} falls to 0" if rule.vanishing else "{} falls"
            yield self.step(depth, words + ", so the other part converges too", self.body(rule.falling))
        elif isinstance(rule, limits.Move):
            yield Step("change the variable of the limit", (), depth)

    def _fundamental(self, rule: analysis.Fundamental, depth: int) -> Step:
        x = self.display.variable(rule.span.slot, rule.span)
        body, terms = rule.span.opened(x), pieces(rule.equation.args[0].opened(x), x)
        if isinstance(body, Area | Total) and isinstance(body.body, Area | Total):
            return Step(
                "swap the order of " + ("integration" if isinstance(body, Area) else "summation"), (), depth
            )
        by_parts = mentions(body, (Applied, *RANGES)) and len(Mul.make_args(body)) > 1 and len(terms) > 1
        if isinstance(rule.span, Total):
            words = "sum by parts with {}" if by_parts else "telescope with {}"
        elif by_parts:
            words = "integrate by parts with {}"
        else:
            return self.step(depth, "integrate, as {} has the derivative {}", body, derivative(body, x))
        return Step(words, (Eq(Function("G")(self.display(x)), self.display(body), evaluate=False),), depth)

    def _lemma(self, lemma: Formula, goal: Goal, proof: Proof, depth: int) -> Iterator[Step]:
        self.told.add(lemma)
        if any(isinstance(fact, Every) and fact.body == lemma for fact in goal.context.facts):
            return  # only a condition
        inner = list(_without_routine(self.steps(goal, proof, depth)))
        if isinstance(proof.rule, analysis.Termwise):
            yield self.step(depth, "{}, " + inner[0].words, lemma)
            yield from (replace(step, depth=step.depth + 1) for step in inner[1:])
            return
        yield from inner
        auxiliary = isinstance(lemma, Equal) and mentions(lemma.args[1], RANGES)
        if not auxiliary and not isinstance(lemma, Every):
            yield self.step(depth, "hence {}", lemma)

    def _replacement(self, equation: Equal, goal: Goal, proof: Proof, depth: int) -> Iterator[Step]:
        known, trivial = equation in self.told, proof.rule == rules.Collect()
        self.told.add(equation)
        if isinstance(proof.rule, analysis.Split | analysis.Congruent):
            yield from _without_routine(self.steps(goal, proof, depth))
        elif not known and not trivial and not isinstance(equation.args[0], Lim | Branch | Abs):
            yield self.step(depth, "use {}", equation)


def _is_all_arithmetic(proof: Proof) -> bool:
    return all(isinstance(premise.rule, rules.Arithmetic) for premise in proof.premises)


def _without_routine(steps: Iterator[Step]) -> Iterator[Step]:
    return (step for step in steps if step.words not in (COLLECT, ARITHMETIC))


def _range_work(goal: Goal) -> Iterator[str]:
    """What the normal form did to the integrals and sums of an equation."""
    context, formula = goal
    found: dict[object, set[object]] = {}
    for whole in closed(formula, RANGES):
        atoms = [part for atom in context.normal(whole).atoms for part in closed(atom.term, Binder)]
        if not atoms:
            telescopes = not isinstance(whole, Area) and mentions(whole.body, Applied)
            yield "the terms telescope" if telescopes else "integrate or sum term by term"
        for part in atoms:
            found.setdefault(part.body, set()).add(whole.ends)
    if any(len(ranges) > 1 for ranges in found.values()):
        yield "split and shift the ranges, to line them up"
