"""A small vocabulary, and an appendix that has one of everything. Its statements are samples, not results."""

from math import nan

from sympy import And, Eq, Integral, Lambda, Limit, Piecewise, Rational, Sum, Symbol, exp, oo, sqrt

from symbolic_pensions import converges, forall, function, quantity, symbol
from symbolic_pensions.prover.result import Step
from symbolic_pensions.render import pages
from symbolic_pensions.render.words import (
    formula,
    notation_rows,
    prose,
    reference,
)
from symbolic_pensions.witness.result import Counterexample

x, y, t, i, tau = map(symbol, ["x", "y", "t", "i", "tau"])
k, n = symbol("k", integer=True), symbol("n", integer=True)
a, r = symbol("a", meaning="entry age"), symbol("r", meaning="retirement age")
delta = symbol("delta", meaning="force of interest")
f, g, M = map(function, "fgM")
h = function("h", meaning="density of new pensions")
m = function("m", meaning="accrual density")
l = function("l", "l_{#1}", "survivors to that age")

v = quantity("v", (), exp(-delta), "v", "discount factor")
TP = quantity("TP", t, h(t), "{}^{T}P(#1)", "terminal funding cost")
cost = exp(-delta * (r - x)) * h(t + r - x)
P = quantity("P", t, Integral(cost * m(x), (x, a, r)), meaning="normal cost")
aV = quantity("aV", t, Integral(cost * M(x), (x, a, r)), "(aV)(#1)", "accrued liability of active members")
annuity = quantity(
    "salary_annuity",
    (x, n),
    Sum(v**k * l(x + k) / l(x), (k, 0, n - 1)),
    r"\actsymb[][s]{\ddot{a}}{#1:\angl{#2}}[T]",
    "temporary annuity that grows with salary",
)

HOSTILE = r"50% & a_b #1 $5 {x} \input{secret} ~ ^^41 <a|b> [c] --pdf δ ≤ θ − τ × ä é ᵀP x² “q” 年 §3"


def long_sum(count, start=0):
    return sum(exp(-delta * (r - x + j)) * h(t + r - x + j) * l(x + j) for j in range(start, start + count))


LONG = [
    Eq(P(t), long_sum(12)),
    Eq(P(t), Integral(m(x) * long_sum(9), (x, a, r))),
    Eq(P(t), long_sum(8) / long_sum(7, 9)),
    Eq(P(t), long_sum(2) / long_sum(2, 9) + sqrt(long_sum(6))),
    Eq(long_sum(4), exp(long_sum(6)) + (1 + i) ** long_sum(7)),
    Eq(P(t), Piecewise((long_sum(6), x < r), (0, True))),
    Eq(
        P(t),
        h(t) * f(t) * Integral(cost, (x, a, r)) * Integral(cost * m(x), (x, a, r)) * aV(t + 1).definition,
    ),
]
FACTS = [
    forall(m(x) >= 0, (x, a, r)),
    Eq(Integral(m(x), (x, a, r)), 1),
    And(tau > 0, delta > tau),
    converges(Integral(l(x) * exp(-delta * x), (x, r, oo)), near=delta),
    Eq(Limit(l(x), x, oo), 0),
]


def formulas(*exprs):
    return tuple(map(formula, exprs))


def entries():
    allocation = Eq(P(t) + delta * aV(t), TP(t) + aV(t).diff(t))
    lines = (
        pages.Line("=", formula(P(t).definition), prose("by {}", reference("4"))),
        pages.Line("=", formula(TP(t) - Integral(M(x) * cost.diff(x), (x, a, r))), "by parts"),
        pages.Line("=", formula(TP(t) + aV(t).diff(t) - delta * aV(t)), "differentiate under the integral"),
    )
    steps = (
        Step("split on the sign of {}", (delta - tau,)).sentence(),
        Step("the integrand of {} is positive", (P(t).definition / l(r),), 1).sentence(),
        Step("collect terms").sentence(),
    )
    wrong = Counterexample(
        {delta: Rational(1, 20), t: Rational(0)}, {h: Lambda(x, exp(x))}, exp(3) / 7 + sqrt(2), Rational(2)
    )
    return (
        pages.Entry("definition", "4", "Normal cost", (pages.Part(formula(Eq(P(t), P(t).definition))),)),
        pages.Entry(
            "definition",
            "annuities",
            "Annuities",
            tuple(pages.Part(formula(Eq(q, q.definition))) for q in (v, annuity(x, n), aV(t))),
            says="Three quantities under one label.",
        ),
        pages.Entry(
            "theorem",
            "7",
            "Income allocation",
            (pages.Part(formula(allocation), proof=(pages.Chain(formula(P(t)), lines),)),),
            says="Normal cost and interest pay for new retirements and for growth in the liability.",
            standing=(1, 2),
            cites=(reference("4"), reference("2", source="other")),
            note="The proof differentiates h once. Spot-checked on a Makeham law.",
        ),
        pages.Entry(
            "theorem",
            "15",
            prose("The ratio of {} to {}", P(t), TP(t)),
            (
                pages.Part(formula(P(t) < TP(t)), formulas(delta > tau), proof=steps),
                pages.Part(
                    formula(Eq(P(t), v ** (r - x) * TP(t))), formulas(Eq(delta, tau)), "No gain.", steps[2:]
                ),
            ),
            hypotheses=formulas(*FACTS[2:]),
            standing=(1,),
        ),
        pages.Entry(
            "difference",
            "7-transcribed",
            "Equation (7) as transcribed",
            (pages.Part(formula(Eq(P(t), TP(t)))),),
            standing=(1,),
            counterexample=wrong.prose(),
        ),
    )


def long_entry():
    chain = pages.Chain(
        formula(long_sum(5)),
        tuple(pages.Line("<=", formula(e.rhs), "a long reason " * (2 * j)) for j, e in enumerate(LONG)),
    )
    steps = tuple(Step("use {}", (e,)).sentence() for e in LONG)
    parts = (pages.Part(formula(LONG[0]), proof=(chain, *steps)), *(pages.Part(formula(e)) for e in LONG[1:]))
    return pages.Entry("theorem", "long", HOSTILE, parts, says=HOSTILE, hypotheses=formulas(*FACTS, LONG[1]))


def projection(label, years, columns):
    heads = ("Year", *(prose("Unfunded liability {}", aV(j)) for j in range(1, columns)))
    rows = tuple(
        (str(year), *(f"{(year - 9) * 317.3 / j:,.1f}" for j in range(1, columns))) for year in range(years)
    )
    return pages.Table(
        label, "A projection", heads, rows, (("", 1), ("In thousands", columns - 1)), "A note."
    )


def pictures():
    ages = range(25, 66)
    curves = [
        pages.Curve(prose("power {}", Symbol("p") + p), tuple((j, ((j - 25) / 40) ** p) for j in ages))
        for p in (1, 2, 3)
    ]
    curves.append(pages.Curve("printed, 5% = [a]", ((30, 0.5), (40, nan), (50, 0.9)), marks=True))
    segments = (
        pages.Segment((0, 0), (60, 0), arrow=True),
        pages.Segment((0, 0), (0, 50), arrow=True),
        pages.Segment((0, 40), (58, 40), "dashed"),
        pages.Segment((10, 5), (45, 40), "thick"),
    )
    marks = (
        pages.Mark((0, 40), prose("{}", r), "left"),
        pages.Mark((45, 40), prose("{}", t + r - x), "above", True),
    )
    return (
        pages.Plot(
            "1", prose("{} by method", M(x)), prose("Age {}", x), "Share, %", tuple(curves), "A note."
        ),
        pages.Diagram("lexis", "A Lexis diagram", segments, marks, (((10, 5), (45, 40), (45, 5)),)),
    )


def everything():
    words = pages.Table(
        "words", HOSTILE, ("[Case]", "Remark", HOSTILE), (("*a", HOSTILE * 2, "-1"), ("[b]", "", "2"))
    )
    return (
        pages.Section("Income allocation", (pages.Note("One paragraph.\n\nAnd another."), *entries())),
        pages.Section("Long formulas", (long_entry(),)),
        pages.Section("Tables", (projection("1", 126, 12), projection("2", 3, 25), words)),
        pages.Section(HOSTILE, (*pictures(), pages.Glossary(notation_rows([annuity, l]), "Glossary"))),
    )


def appendix(name="sample", sections=None):
    return pages.Appendix(
        name,
        "The dynamics of pension funding",
        everything() if sections is None else sections,
        citation="Bowers, Hickman and Nesbitt (1979), in a sample.",
        intro=prose(
            "The plan pays {} at time {}. " + "It is funded over the working life of each member. " * 3,
            TP(t),
            t,
        ),
        assumptions=(
            pages.Assumption("Entry comes before retirement.", formulas(a < r)),
            pages.Assumption(prose("{} is a density.", m(x)), formulas(*FACTS[:2])),
        ),
        notation=notation_rows([P(t).definition, aV(t), TP(t), v, annuity(x, n), l(x + 1)]),
    )


def write(files, directory):
    for name, content in files.items():
        (directory / name).parent.mkdir(parents=True, exist_ok=True)
        (directory / name).write_text(content, encoding="utf-8")
