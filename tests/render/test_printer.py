import re
from itertools import combinations

import pytest
import sympy as sp
from sympy import (
    Add,
    And,
    Derivative,
    Dummy,
    Eq,
    Integral,
    Lambda,
    Limit,
    Mul,
    Pow,
    Subs,
    Sum,
    Symbol,
    exp,
    oo,
)

from symbolic_pensions import converges, forall, function, latex, quantity, substitute, symbol
from symbolic_pensions.render.order import exponent
from symbolic_pensions.render.printer import styled
from tests.render.samples import (
    FACTS,
    LONG,
    TP,
    M,
    P,
    a,
    annuity,
    aV,
    delta,
    f,
    g,
    h,
    i,
    k,
    l,
    m,
    n,
    r,
    t,
    tau,
    v,
    x,
    y,
)

FORMS = [
    # A guard that only opens the range
    (forall(sp.Implies((a < x) & (x < r), f(x) > 0), (x, a, r)), r"f(x) > 0\quad \text{for } a < x < r"),
    (forall(sp.Implies(x < r, f(x) > 0), (x, a, r)), r"f(x) > 0\quad \text{for } a \le x < r"),
    (
        forall(sp.Implies(x < t, f(x) > 0), (x, a, r)),
        r"x < t \Rightarrow f(x) > 0\quad \text{for } a \le x \le r",
    ),
    # The order of terms and factors
    (function("age", "x_{#1}", integer=True)(k) + 1, "x_{k} + 1"),
    ((a + r) / 2, r"\frac{a + r}{2}"),
    (exp(-delta * (r - a) / 2), r"e^{-\delta (r - a)/2}"),
    (x - (r - a) / 2, r"x + \frac{a}{2} - \frac{r}{2}"),
    (((r - a) / 2) ** n, r"\left(\frac{r - a}{2}\right)^{n}"),
    (annuity(x, n) * TP(t), r"{}^{T}P(t)\,\actsymb[][s]{\ddot{a}}{x:\angl{n}}[T]"),
    (symbol("growth", r"\gamma") + 1, r"1 + \gamma"),
    (f(x) * (delta - g(x)), r"[\delta - g(x)]\,f(x)"),
    (exp(-delta * (r - x)), r"e^{-\delta (r - x)}"),
    (exp(delta * x - delta * r), r"e^{-\delta (r - x)}"),
    (exp(-(r - x) * delta), r"e^{-\delta (r - x)}"),
    (exp(delta * (x - a)), r"e^{\delta (x - a)}"),
    (exp(-delta * x - delta * t), r"e^{-\delta (x + t)}"),
    (exp(-(delta - tau) * (r - a)), r"e^{-(\delta - \tau) (r - a)}"),
    (exp(delta * t - tau * t), r"e^{(\delta - \tau) t}"),
    (f(x).diff(x) / f(x), r"\frac{f'(x)}{f(x)}"),
    (h(t + r - x), "h(t + r - x)"),
    (r - a, "r - a"),
    (1 - M(x), "1 - M(x)"),
    (1 + i, "1 + i"),
    (delta - tau, r"\delta - \tau"),
    (x + 1, "x + 1"),
    (k - y + 1, "k - y + 1"),
    ((1 + i) ** n - 1, "(1 + i)^{n} - 1"),
    (x**2 + 2 * x + 1, "x^{2} + 2 x + 1"),
    (P(t) + delta * aV(t), r"P(t) + \delta\,(aV)(t)"),
    (m(x) * exp(-t) * delta * 2, r"2 \delta\,e^{-t}\,m(x)"),
    (v ** (r - x) * TP(t), r"v^{r - x}\;{}^{T}P(t)"),
    (v**k * l(x + k) / l(x), r"v^{k}\,\frac{l_{x + k}}{l_{x}}"),
    (Integral(f(x), (x, 0, 1)) / l(r), r"\frac{1}{l_{r}} \int_{0}^{1} f(x)\,dx"),
    # As the author wrote it
    (Add(1, -x, a, x, evaluate=False), "1 - x + a + x"),
    (Mul(m(x), delta, 2, evaluate=False), r"m(x)\,\delta \cdot 2"),
    (Mul(x, Pow(x, -1), evaluate=False), r"\frac{x}{x}"),
    (Add(r, Mul(-1, r - x, evaluate=False), evaluate=False), "r - (r - x)"),
    (Mul(x, -2, evaluate=False), r"x\,(-2)"),
    # Numbers
    (sp.Float(0.05) * x, "0.05 x"),
    (sp.Rational(7, 10000) * x, "0.0007 x"),
    (sp.Rational(-11, 24), r"-\frac{11}{24}"),
    (sp.Float(2.5e-20), r"2.5 \times 10^{-20}"),
    (3 * 2**x, r"3 \cdot 2^{x}"),
    ((-2) ** n, "(-2)^{n}"),
    (l(x + sp.Rational(1, 2)), "l_{x + 1/2}"),
    # Notation
    (annuity(x, r - x), r"\actsymb[][s]{\ddot{a}}{x:\angl{r - x}}[T]"),
    (annuity(x, n) ** 2, r"(\actsymb[][s]{\ddot{a}}{x:\angl{n}}[T])^{2}"),
    (symbol("q", "q^{(w)}") ** 2, "[q^{(w)}]^{2}"),
    (function("F", "#1F_#2")(x + 1, x + 2), "(x + 1) F_{x + 2}"),
    (function("p", "{}_{r-#1}p")(x + 1), "{}_{r-(x + 1)}p"),
    (function("G", r"\bar{G}")(x), r"\bar{G}(x)"),
    (substitute(P(t), {delta: 0}), r"P(t)\lbrack \delta = 0\rbrack"),
    (substitute(P(t), {m: g}), r"P(t)\lbrack m(u) = g(u)\rbrack"),
    (substitute(P(t), {r: symbol("r", integer=True)}), "P(t)"),
    (P, "P(t)"),
    # Calculus and statements
    (h(t + r - x).diff(t), "h'(t + r - x)"),
    (aV(t).diff(t), r"\frac{d}{dt}\,(aV)(t)"),
    (f(x, y).diff(x, 2), r"\frac{\partial^{2}}{\partial x^{2}}\,f(x, y)"),
    (y * Subs(f(x) + g(x), x, 0), r"y\,[f(x) + g(x)]_{x=0}"),
    (Limit(f(x), x, 0), r"\lim_{x \downarrow 0} f(x)"),
    (Limit(f(x), x, 0, "+-"), r"\lim_{x \to 0} f(x)"),
    (Limit(f(x), x, oo), r"\lim_{x \to \infty} f(x)"),
    (forall(m(x) > 0, (x, a, r)), r"m(x) > 0\quad \text{for } a \le x \le r"),
    (forall(f(k) > 0, (k, 0, n)), r"f(k) > 0\quad \text{for } k = 0, \dots, n"),
    (forall(f(x) > 0, (x, -oo, oo)), r"f(x) > 0\quad \text{for } \text{all } x"),
    (converges(Integral(f(x), (x, 0, oo))), r"\int_{0}^{\infty} f(x)\,dx\ \text{converges}"),
    (And(x <= r, x > a), r"a < x \le r"),
    # Bound variables
    (Integral(m(x), (x, a, x)), r"\int_{a}^{x} m(u)\,du"),
    (Sum(k * Sum(f(k), (k, 0, k)), (k, 0, n)), r"\sum_{k=0}^{n} k \sum_{j=0}^{k} f(j)"),
    (delta * Integral(P(t), (delta, 0, 1)), r"\delta \int_{0}^{1} P(t)\lbrack \delta = u\rbrack\,du"),
    (Dummy("t") - t, "u - t"),
]
NAMES = [
    "fiscal",
    "rate%",
    "a_x_{n}",
    "a^{m}_{x}^{2}",
    "a_x_n",
    "x1",
    "δ",
    "ä",
    "a b",
    r"\input{x}",
    "a#$&~",
    "_",
    "x'",
    "年",
]
OTHERS = [
    sp.sin(x + Dummy()) ** 2 * sp.binomial(n, k) * sp.factorial(k + 1),
    sp.Matrix([[x, P(t)], [annuity(x, n), 1]]),
    sp.floor(x / y) + sp.Abs(x / y) * k + sp.Max(x, 1) + sp.log(1 + i) + sp.sqrt(x),
    sp.Piecewise((TP(t) * (x + f(x)), x < r), (Mul(x + f(x), y, evaluate=False), x < 2 * r), (0, True)),
    sp.Or(x < 1, sp.Not(And(x > 2, y > 1)), sp.Ne(x, y)),
    Integral(f(x), x) + sp.Product(1 - f(k), (k, 1, n)) + sp.I * sp.pi + sp.E,
    Lambda((x, y), x / y),
    function("z", r"\ax**[#1|]{\endow{#2}{n}}[(12)] + \px[#1]{x} + \Ax*{\angln}")(t, x),
    [x, P(t)],
]
EVERYTHING = [*(expr for expr, _ in FORMS), *(Symbol(name) ** 2 for name in NAMES), *OTHERS, *FACTS]


@pytest.mark.parametrize(("expr", "expected"), FORMS, ids=[form for _, form in FORMS])
def test_form(expr, expected):
    assert latex(expr) == expected


def test_plain_forms_need_no_package():
    assert latex(annuity(x, n), plain=True) == r"{}^{s}\ddot{a}_{x:\overline{n}|}^{T}"
    assert latex(function("d", r"\ax*[#1|]{#2}")(n, x), plain=True) == r"{}_{n|}\bar{a}_{x}"


def test_tidying_an_exponent_keeps_its_value():
    factors = [delta, -delta, t, 2, x - r, r - x, tau - delta, -x - t, 1 / (x - r)]
    products = [Mul(*chosen) for chosen in combinations(factors, 3)]
    for power in [*products, *map(sp.expand_mul, products)]:
        assert sp.cancel(exponent(power).doit() - power) == 0


def test_different_formulas_print_differently():
    hidden = quantity("hidden", (x, y), x * y, "H_{#1}")
    different = [
        f(x).diff(x) * g(x).diff(x),
        Derivative(f(x) * g(x).diff(x), x),
        aV(t).diff(t) * P(t).diff(t),
        Derivative(aV(t) * P(t).diff(t), t),
        Symbol("e") ** x,
        exp(x),
        Symbol("pi"),
        sp.pi,
        Symbol("i"),
        sp.I,
        y * Subs(f(x) + g(x), x, 0),
        y * f(x) + Subs(g(x), x, 0),
        Sum(f(k), (k, 0, n)) * Sum(g(k), (k, 0, n)),
        Sum(f(k) * Sum(g(k), (k, 0, n)), (k, 0, n)),
        (x**y) ** t,
        x ** (y**t),
        exp(x / y * t),
        exp(x / (y * t)),
        P(t),
        substitute(P(t), {delta: tau}),
        hidden(x, y),
        hidden(x, 1),
        Symbol("xy"),
        x * y,
        *(Limit(f(x), x, 0, side) for side in ("+", "-", "+-")),
        *map(Symbol, NAMES),
    ]
    assert [pair for pair in combinations(different, 2) if latex(pair[0]) == latex(pair[1])] == []


@pytest.mark.parametrize("twin", [Symbol("x1", positive=True), Symbol("x_1"), symbol("other", "x_{1}")])
def test_symbols_that_would_look_alike_are_told_apart(twin):
    left, right = latex(Symbol("x1") - twin).split(" - ")
    assert left != right


def test_no_machine_names():
    machine = [f(x + t, x * t).diff(t), l(2 * x).diff(x, 4), Integral(f(Dummy()), (Dummy("xi"), 0, 1))]
    machine += [substitute(P(t), {m: g}).diff(t), annuity(x + t, n).definition.diff(t)]
    assert not re.search("xi|Dummy|Subs", " ".join(map(latex, machine)))


def test_printing_leaves_a_relation_undecided():
    assert latex(Eq(1, 1, evaluate=False)) == "1 = 1"


def test_text_is_refused():
    with pytest.raises(TypeError, match="sympy expression"):
        latex("x + 1")


def test_a_broken_notation_is_named():
    with pytest.raises(ValueError, match="needs an argument #2"):
        latex(function("b", "b_{#2}")(x))
    with pytest.raises(ValueError, match="lacks a closing"):
        latex(symbol("b", r"\actsymb[n{a}{x}"), plain=True)


def test_latex_has_no_macro_of_our_documents():
    assert not re.search(r"\\spfit|\\penalty|\\\*", " ".join(map(latex, LONG)))


def test_katex_parses_the_plain_forms(katex):
    katex(latex(expr, plain=True) for expr in [*EVERYTHING, *LONG])


def test_the_katex_check_can_fail(katex):
    with pytest.raises(AssertionError):
        katex([latex(annuity(x, n))])


def test_every_form_compiles(tex, tmp_path):
    forms = [styled(expr, style) for expr in EVERYTHING for style in ("free", "display", "inline")]
    body = "\n\n".join(f"${form}$" for form in forms)
    preamble = r"\documentclass{article}\usepackage{amssymb,actuarialsymbol}\def\spfit#1{{#1}}\textwidth30in"
    (tmp_path / "all.tex").write_text(preamble + rf"\begin{{document}}{body}\end{{document}}")
    assert tex(tmp_path / "all.tex").pdf


def test_a_remainder_is_never_ambiguous():
    a, b, c = sp.symbols("a b c")
    assert latex(-sp.Mod(a, b)) == r"-(a \bmod b)"
    assert latex(sp.Mod(-a, b)) == r"((-a) \bmod b)"
    alike = [c * sp.Mod(a, b), sp.Mod(c * a, b), sp.Mod(a, b * c), sp.Mod(a, b) + c, sp.Mod(a, b + c)]
    alike += [sp.Mod(sp.Mod(a, b), c), sp.Mod(a, sp.Mod(b, c))]
    alike += [sp.Sum(sp.Mod(a, b), (a, 0, c)), sp.Mod(sp.Sum(a, (a, 0, c)), b)]
    assert len({latex(each).replace(r"\,", " ") for each in alike}) == len(alike)


def test_factorials_and_binomials():
    assert latex(sp.factorial(n + 1) * sp.binomial(n, k)) == r"{\binom{n}{k}} \left(n + 1\right)!"
