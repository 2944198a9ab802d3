"""Seeded random expressions, and facts that are true at a random point.

For a longer hunt, set KERNEL_SAMPLES to a factor by which to multiply the number of examples.
"""

import os
from contextlib import suppress

from hypothesis import HealthCheck, Phase, given, note, settings
from hypothesis import strategies as st
from sympy import Abs, Integral, Max, Min, Piecewise, Product, Rational, S, Sum, exp, floor, log, sqrt

from symbolic_pensions.kernel.breaks import grade
from symbolic_pensions.kernel.context import Context
from symbolic_pensions.kernel.rules import Goal
from symbolic_pensions.kernel.terms import AtLeast, Equal, Greater, Unequal
from symbolic_pensions.kernel.values import Rejected
from tests.kernel.oracle import Hinge, Hinged, Undefined, holds, value
from tests.kernel.support import (
    a,
    b,
    bent,
    dbent,
    djumpy,
    dl,
    f,
    g,
    j,
    jumpy,
    k,
    l,
    m,
    n,
    p,
    plain_proof,
    s,
    t,
    term,
)

FACTOR = int(os.environ.get("KERNEL_SAMPLES", "1"))
HALF = Rational(1, 2)


def sampled(examples):
    """Run `check(sample)` on seeded samples. It returns True if its sample tested something: a tenth must."""

    def decorate(check):
        def test():
            telling = []

            @settings(
                max_examples=examples * FACTOR,
                derandomize=True,
                database=None,
                deadline=None,
                phases=[Phase.generate],
                suppress_health_check=list(HealthCheck),
            )
            @given(st.randoms(use_true_random=True))
            def run(random):
                telling.append(False)
                with suppress(Rejected):
                    telling[-1] = bool(check(Sample(random)))

            run()
            assert sum(telling) >= len(telling) / 10

        return test

    return decorate


class Sample:
    def __init__(self, random):
        self.random = random
        self.point = {symbol: random.randint(-4, 4) / 2 for symbol in (a, b)}
        self.point |= {symbol: random.randint(-1, 4) for symbol in (m, n)} | {p: random.randint(1, 4) / 2}
        self.point |= {l: self.life_table(), bent: self.hinged(1, 1, 2), jumpy: self.hinged(0, 0, 1, 2)}
        note(f"at {self.point}")

    def hinged(self, *degrees):
        """A function with breaks of these degrees at about half of the multiples of 1/2 from -3 to 3."""
        knots = self.random.sample([n / 2 for n in range(-6, 7)], 7)
        sizes = (-2, -1, -0.5, 0.5, 1, 2)
        hinges = (Hinge(knot, self.pick(*degrees), self.pick(*sizes), self.pick(0, *sizes)) for knot in knots)
        return Hinged(tuple(hinges), tail=1)

    def life_table(self, step=0.5, curved=True, tail=0):
        """It has kinks at multiples of the step, and spells with no deaths. With no tail it ends by age 4."""
        knots = [n * step for n in range(int(-2 / step), self.random.randint(1, int(4 / step)) + 1)]
        deaths = [*(self.pick(0, 0.25, 0.5, 1) for _ in knots[1:]), 0.5, 0]
        hinges = [Hinge(knot, 1, deaths[n] - deaths[n + 1]) for n, knot in enumerate(knots)]
        return Hinged((*hinges, Hinge(self.pick(*knots), 2, curved * self.pick(0, 0.25))), tail)

    def pick(self, *options):
        """One of the options, called if it is a function."""
        option = self.random.choice(options)
        return option() if callable(option) and not isinstance(option, type) else option

    def number(self):
        return S(self.pick(-2, -1, -HALF, HALF, 1, 2, 3))

    def end(self):
        return S(self.pick(a, b, a + 1, -b, p, 0, 1, -1))

    def index(self):
        return S(self.pick(m, n, n + 1, m - 1, 0, 1, 3))

    def span(self, variable):
        if variable.whole:
            return variable, S(self.pick(0, 1, -1, m)), S(self.pick(n, n, n + 1, n + m, 3))
        return variable, self.end(), self.end()

    def linear(self, *variables):
        """With slope 1 or -1, so that its root is a multiple of 1/2."""
        variable = self.pick(*variables)
        others = (other for other in variables if other != variable)
        offsets = (1, -1, m, n) if variable.whole else (1, -HALF, a, b)
        return self.pick(1, 1, -1) * variable + self.pick(0, 0, *offsets, *others)

    def smooth(self, *variables, depth=2):
        """Smooth for all values of its symbols."""

        def line():
            return self.linear(*variables)

        def part():
            return self.smooth(*variables, depth=depth - 1)

        if not depth:
            return self.pick(line, line, lambda: f(line()), lambda: g(line()), lambda: exp(line() / 2), a, p)
        return self.pick(
            *[lambda: part() + self.number() * part(), lambda: part() * part()] * 3,
            lambda: part() ** 2,
            lambda: f(part()),
            lambda: p ** line(),
            lambda: self._curved(4 + line() ** 2),
        )

    def _curved(self, positive):
        return self.random.choice([log(positive), sqrt(positive), 1 / positive])

    def kinked(self, *variables):
        """Bounded, with a kink or a jump."""
        line, first, second = self.linear(*variables), *(self.smooth(*variables, depth=0) for _ in range(2))
        test = self.pick(line > 0, line >= 0)
        return self.pick(Abs(line) * first, Max(line, 0) + first, Piecewise((first, test), (second, True)))

    def continuous(self, *variables):
        """It has the kinks of an arbitrary function, of a life table or of an Abs."""
        line = self.linear(*variables)
        return self.pick(l(line), bent(line), Abs(line)) * self.pick(
            1, lambda: self.smooth(*variables, depth=0)
        )

    def jumping(self, *variables):
        """It has the jumps of an arbitrary function, of a derivative or of a floor."""
        line = self.linear(*variables)
        factor = self.pick(1, lambda: self.smooth(*variables, depth=0))
        return self.pick(jumpy(line), jumpy(line), dl(line), dbent(line), djumpy(line), floor(line)) * factor

    def broken(self, *variables):
        return self.random.choice([self.continuous, self.jumping])(*variables)

    def surviving(self, variable):
        """A table, a power and an exponential. The table gets a tail, so the product need not decay."""
        self.point[l] = self.life_table(tail=1)
        note(f"with l = {self.point[l]}")
        age = self.pick(variable, variable, floor(variable), -variable, a * variable) + b
        growth = exp(self.pick(0, 0, -p, a, a) * self.pick(variable, floor(variable)))
        return self.pick(l(age), l(age), -dl(age)) * growth * self.pick(1, variable, floor(variable) ** 2)

    def partial(self, *variables, depth=2):
        """It may make no sense at some points."""

        def part():
            return self.partial(*variables, depth=depth - 1)

        if not depth:
            return self.pick(*[lambda: self.linear(*variables)] * 3, lambda: self.smooth(*variables, depth=0))
        return self.pick(
            *[lambda: part() + self.number() * part(), lambda: part() * part(), lambda: part() / part()] * 2,
            lambda: log(part() * self.pick(1, part)),
            lambda: sqrt(part()),
            lambda: Abs(part()),
            lambda: part() ** self.pick(2, -2, n, n + 1, m - n, b, b + 1, 3 * HALF, -HALF),
            lambda: exp(self.linear(*variables) / part()),
            lambda: self.random.choice([Max, Min])(self.linear(*variables), self.end()),
            lambda: Piecewise((part(), self.linear(*variables) > 0), (part(), True)),
            lambda: floor(self.linear(a, b)),
        )

    def body(self, variable):
        """What can be integrated or summed over any range of a sample."""
        inner = j if variable.whole else s
        far_pole = 1 / (variable + self.pick(12, 13, 12 + n))
        return self.pick(
            *[lambda: self.smooth(variable)] * 3,
            lambda: self.kinked(variable) * self.smooth(variable, depth=0),
            lambda: (
                far_pole * self.pick(variable, 1 / (variable + 14), lambda: self.smooth(variable, depth=0))
            ),
            lambda: (
                self.smooth(variable, depth=0)
                * (Sum if variable.whole else Integral)(
                    self.smooth(inner, variable, depth=1), (inner, -1, self.pick(variable, variable + 1, 1))
                )
            ),
        )

    def whole(self, *kinds):
        """An integral, a sum or a product."""
        kind = self.random.choice(kinds or (Integral, Sum, Product))
        variable = t if kind is Integral else k
        return kind(self.smooth(k, depth=1) if kind is Product else self.body(variable), self.span(variable))

    def relation(self, lhs, rhs):
        """One that may be true or false."""
        return self.random.choice([Equal, Unequal, Greater, AtLeast])(lhs, rhs)

    def truth(self, lhs, rhs):
        """A relation between the two that holds at the point."""
        options = [
            kind(*sides) for kind in (Equal, Unequal, Greater, AtLeast) for sides in ((lhs, rhs), (rhs, lhs))
        ]
        true = [option for option in options if holds(option, self.point)]
        if not true:
            raise Rejected("a side makes no sense at the point")
        return self.random.choice(true)

    def context(self):
        """Some of what is true at the point."""
        pairs = [(a, 0), (b, 0), (a, b), (n, 0), (m, 0), (n, m), (a, 1), (b, -1), (n, 1), (p, 1)]
        chosen = self.random.sample(pairs, self.random.randint(0, 5))
        return Context().assume(*(self.truth(S(lhs), S(rhs)) for lhs, rhs in chosen))

    def pinned(self):
        """Facts that leave no doubt about the point."""
        numbers = ((symbol, number) for symbol, number in self.point.items() if symbol.is_Symbol)
        return Context().assume(*(Equal(symbol, Rational(number)) for symbol, number in numbers))

    def graded(self, *points):
        """The pinned facts, and how smooth each function is at these points."""
        grades = (grade(function)(point) for function in (l, bent, jumpy) for point in points)
        return self.pinned().assume(*(Equal(each, value(each, self.point)) for each in grades))

    def defined(self, source):
        """The kernel's term, if the expression makes sense at the point and is of moderate size."""
        note(str(source))
        with suppress(Undefined):
            if (
                not source.has(S.ImaginaryUnit, S.ComplexInfinity, S.NaN)
                and abs(value(source, self.point)) < 1e5
            ):
                return term(source)
        raise Rejected("the sample makes no sense at the point")

    def proves_only_truth(self, rule, claim, context=None):
        """Whether the rule, and plain proofs of what it leaves, prove the claim. If so it must hold."""
        context = context or self.pinned()
        note(f"{rule} on {claim} given {context.facts}")
        proved = all(map(plain_proof, rule.apply(Goal(context, claim))))
        assert not proved or holds(claim, self.point)
        return proved

    def adds_only_truth(self, rule, context=None):
        """Whether the side goals have plain proofs. If so, each fact that the rule adds must hold."""
        context = context or self.pinned()
        note(f"{rule} given {context.facts}")
        *sides, main = rule.apply(Goal(context, Greater(p)))
        if not all(map(plain_proof, sides)):
            return False
        assert [fact for fact in main.context.facts if not holds(fact, self.point)] == []
        return main.context.facts != context.facts
