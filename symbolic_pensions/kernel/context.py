"""The facts in force at a point of a proof, and what follows from them by arithmetic."""

from collections.abc import Iterable, Iterator
from contextlib import suppress
from contextvars import ContextVar
from functools import cached_property, lru_cache
from typing import Any

from sympy import Basic, Expr

from symbolic_pensions.kernel.arithmetic import (
    Clause,
    Junction,
    Sign,
    atoms_in,
    contradictory,
    linearly_contradictory,
)
from symbolic_pensions.kernel.deadline import seconds_left
from symbolic_pensions.kernel.domain import conditions, obvious, sense
from symbolic_pensions.kernel.integration import Omega
from symbolic_pensions.kernel.normal import normal_form
from symbolic_pensions.kernel.polynomial import Poly, spelling
from symbolic_pensions.kernel.syntax import Kind
from symbolic_pensions.kernel.terms import (
    RANGES,
    All,
    Binder,
    Branch,
    Equal,
    Every,
    Formula,
    Given,
    Relation,
    Some,
    between,
    free,
    fresh,
    mentions,
    negation,
    subterms,
)
from symbolic_pensions.kernel.values import (
    CACHE,
    Applied,
    Local,
    Rejected,
    Slot,
    Variable,
    is_infinite,
    is_whole,
    lineage,
)

DEEPEST_INSTANCE = 3
_NESTING = ContextVar("nesting of instances", default=0)
_FORMS_THAT_USE_NO_FACT: dict[Expr, Poly] = {}


class Facts(tuple[Formula, ...]):
    """Looked up by hash, as sympy's == is slow."""

    @cached_property
    def _members(self) -> frozenset[Formula]:
        return frozenset(self)

    def __contains__(self, fact: object) -> bool:
        return fact in self._members


class Context:
    """An immutable list of facts: `parent`'s, and one more. Each fact is true, and so makes sense."""

    def __init__(self, parent: "Context | None" = None, *fact: Formula) -> None:
        self.parent = parent
        self.facts: Facts = Facts((*parent.facts, *fact) if parent else ())
        self._children: dict[Formula, Context] = {}
        self._forms: dict[Expr, tuple[Poly, bool]] = {}
        self._known: dict[tuple[Formula, int], bool] = {}
        self._asking: list[Formula] = []
        self._clause: Clause | None = None
        # Questions asked, and those answered "not evident", tell how widely a normal form can be reused.
        self._tally: list[int] = parent._tally if parent else [0, 0]

    def assume(self, *facts: Formula) -> "Context":
        context = self
        for fact in facts:
            if isinstance(fact, All):
                context = context.assume(*fact.args)
            elif fact not in context.facts:
                context = context._children.get(fact) or context._children.setdefault(
                    fact, Context(context, fact)
                )
        return context

    def fresh(self, like: Variable, *avoid: Basic) -> Variable:
        return fresh(like, *avoid, *self.facts)

    def _ancestry(self) -> Iterator["Context"]:
        context: Context | None = self
        while context is not None:
            yield context
            context = context.parent

    def normal(self, term: Expr) -> Poly:
        """Equal to the term wherever the facts hold and the term makes sense."""
        if term in _FORMS_THAT_USE_NO_FACT:
            return _FORMS_THAT_USE_NO_FACT[term]
        for context in self._ancestry():
            poly, final = context._forms.get(term, (None, False))
            if poly is not None and (final or context is self):
                self._count(final)
                return poly
        seconds_left()
        asked, failed = self._tally
        poly = normal_form(term, self)
        if self._tally[0] == asked and len(_FORMS_THAT_USE_NO_FACT) < CACHE:
            _FORMS_THAT_USE_NO_FACT[term] = poly
        else:
            self._forms[term] = poly, self._tally[1] == failed
        return poly

    def _count(self, answer: bool) -> bool:
        self._tally[0] += 1
        self._tally[1] += not answer
        return answer

    def evident(self, goal: Formula) -> bool:
        """The goal follows with little effort. False means only "not known"."""
        if obvious(goal):
            return True
        failed = self._tally[1]
        answer = self.entails(goal, 0)
        self._tally[1] = failed
        return self._count(answer)

    def entails(self, goal: Formula, effort: int) -> bool:
        """The goal follows by arithmetic from the facts and from instances of them. Effort -1 takes none."""
        if goal in self.facts or obvious(goal):
            return True
        if isinstance(goal, All):
            return all(self.entails(part, effort) for part in goal.args)
        if isinstance(goal, Given):
            return self.assume(goal.args[0]).entails(goal.args[1], effort)
        if not isinstance(goal, Relation | Some):
            return False
        if any(context._known.get((goal, effort)) for context in self._ancestry()):
            return True
        if (goal, effort) not in self._known:
            if goal in self._asking and effort >= 0:  # the normal form of an instance may ask it again
                return False
            self._asking.append(goal)
            try:
                self._known[goal, effort] = self._refutes(negation(goal), effort)
            finally:
                self._asking.pop()
        return self._known[goal, effort]

    def _refutes(self, denial: Formula, effort: int) -> bool:
        target = self._translated(denial)
        own = atoms_in(target)
        facts = [context._latest() for context in self._ancestry() if context.parent]
        if effort > 0:
            facts = [self._translated(fact) for fact in self.facts]
            if linearly_contradictory((target, *facts)):
                return True
        # Few facts first: z3 slows down with every unknown.
        close = [fact for fact in facts if all(a in own or a.term.is_Symbol for a in atoms_in(fact))]
        if self._excluded([target, *_linked(target, close)], max(effort, 0)):
            return True
        if effort < 0:
            return False
        if not effort and all(atom.term.is_Symbol for atom in own) and own:
            facts = [fact for fact in facts if not any(mentions(a.term, Binder) for a in atoms_in(fact))]
        about = [denial, *(atom.term for atom in sorted(own)), *(self.facts if effort else ())]
        # The normal form of a range asks plain questions, so their answers must not need one in turn.
        usable = [f for f in self.facts if effort or mentions(denial, Binder) or not mentions(f, RANGES)]
        # An instance may ask a question that takes another instance, and so on for ever.
        token = _NESTING.set(_NESTING.get() + 1)
        try:
            instances = self.instances(usable, about) if _NESTING.get() <= DEEPEST_INSTANCE else ()
            facts += [self._translated(instance) for instance in instances]
        finally:
            _NESTING.reset(token)
        return self._excluded([target, *(_linked(target, facts) if own else facts)], effort)

    def _excluded(self, clauses: list[Clause], effort: int) -> bool:
        return contradictory((*clauses, *self._pieces(clauses)), effort)

    def _pieces(self, clauses: Iterable[Clause]) -> Iterator[Clause]:
        """A Max, Min or the like, that makes sense everywhere, has one of its two values."""
        for atom in sorted(frozenset().union(*map(atoms_in, clauses))):
            term = atom.term
            if isinstance(term, Branch) and atom.kind == "unknown" and _is_plain(term):
                for test, value in zip((negation(term.args[0]), term.args[0]), term.args[1:], strict=True):
                    equal = Sign(Poly.of(atom) - self.normal(value), Equal.signs)
                    yield Junction("or", (self._translated(test), equal))

    def _latest(self) -> Clause:
        """The newest fact, put in normal form by the earlier facts alone, so that this comes to an end."""
        if self._clause is None:
            assert self.parent is not None
            self._clause = self.parent._translated(self.facts[-1])
        return self._clause

    def _translated(self, fact: Formula) -> Clause:
        """What z3 can be told of a fact. The rest is left out, which only weakens it."""
        if isinstance(fact, Relation):
            try:
                return Sign(self.normal(fact.gap), fact.signs)
            except Rejected:
                return Junction("and", ())
        if isinstance(fact, All | Some):
            return Junction("and" if isinstance(fact, All) else "or", tuple(map(self._translated, fact.args)))
        if isinstance(fact, Given):
            guard, formula = fact.args
            return Junction(
                "or", (self._translated(negation(guard)), self.assume(guard)._translated(formula))
            )
        return Junction("and", ())

    def instances(self, facts: Iterable[Formula], about: list[Basic]) -> Iterator[Formula]:
        """The `forall` facts, at those points of their range that bear on the terms `about`."""
        for fact in (fact for fact in facts if isinstance(fact, Every)):
            for point in points_of_interest(fact, about):
                with suppress(Rejected):
                    if self.entails(All(sense(point), between(point, *fact.ends)), -1):
                        instance = fact.at(point)
                        parts = instance.args if isinstance(instance, All) else (instance,)
                        yield from (*parts, *self.instances(parts, about))


def _is_plain(term: Expr) -> bool:
    return not mentions(term, Binder) and not any(map(conditions, term.args))


def points_of_interest(fact: Every, about: list[Basic]) -> list[Expr]:
    """Where the fact would speak of a function value, or an end of a range, that occurs in `about`."""
    wanted = {site for term in about if not isinstance(term, Every) for site in _sites(term)}
    patterns = _patterns(fact)
    points = {_solved(value, *line) for place, line in patterns for at, value in wanted if at == place}
    points |= {s for s in free(about[0]) if isinstance(s, Local) or not patterns}
    return sorted((point for point in points if is_whole(point) or not fact.slot.whole), key=spelling)


@lru_cache(CACHE)
def _patterns(fact: Every) -> list[tuple[Any, tuple[int, Expr]]]:
    """Each place where the variable stands as sign * x + offset, with (sign, offset)."""
    x = fresh(fact.slot, fact)
    lines = ((place, (sign, at - sign * x)) for place, at in _sites(fact.opened(x)) for sign in (1, -1))
    return [(place, line) for place, line in lines if x not in free(line[1])]


@lru_cache(CACHE)
def _solved(value: Expr, sign: int, offset: Expr) -> Expr:
    return sign * (value - offset)


@lru_cache(CACHE)
def _sites(term: Basic) -> list[tuple[Any, Expr]]:
    return [
        ("end" if isinstance(part, Binder) else (part.func, n), value)
        for part in subterms(term, (Applied, Binder))
        for n, value in enumerate(part.ends if isinstance(part, Binder) else part.args)
        if not is_infinite(value) and not any(isinstance(s, Slot | Omega) for s in free(value))
    ]


def _linked(target: Clause, facts: list[Clause]) -> list[Clause]:
    """The facts that share a symbol or an unknown with the target, directly or through one another."""
    topics = {fact: _topics(fact) for fact in facts}
    reached, chosen = set(_topics(target)), list[Clause]()
    while more := [fact for fact, own in topics.items() if fact not in chosen and (own & reached or not own)]:
        chosen += more
        reached.update(*(topics[fact] for fact in more))
    return chosen


@lru_cache(CACHE)
def _topics(clause: Clause) -> set[Any]:
    tables = (lineage(atom.term)[0] for atom in atoms_in(clause) if isinstance(atom.term, Applied))
    own = {topic for atom in atoms_in(clause) for topic in (atom, *free(atom.term))}
    return own | {function for function in tables if function.regularity is Kind.LIFE_TABLE}
