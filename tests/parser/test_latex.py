"""Each formula in LaTeX beside the typed text that it must mean."""
# ruff: noqa: E501

import pytest

from symbolic_pensions import read_latex
from symbolic_pensions.actuarial import standard
from symbolic_pensions.commands.model import load_model
from symbolic_pensions.parser import ParseError, parse_expressions, parse_problem
from symbolic_pensions.render.text import text

NAMES = load_model("standard", ["decrements=2"]).names


def table(rows):
    return [tuple(map(str.strip, row.split(" ==> "))) for row in rows.strip().splitlines()]


SYMBOLS = r"""
\ddot{a}_x ==> a_due(x)
\ddot a_{x:\angl{n}}^{(12)} ==> a_due_mthly(x, n, 12)
a_{x:\overline{n}|} ==> a(x, n)
a_{x:\overline{n|}} ==> a(x, n)
a_{x\lcroof{n}} ==> a(x, n)
a_{x:\enclose{actuarial}{n}} ==> a(x, n)
a_{x:\left.\overline{\,n\,}\!\right|} ==> a(x, n)
a_{x:n\rceil} ==> a(x, n)
\overline{a}_{x+1:\angl{n-1}} ==> a_bar(x + 1, n - 1)
\ax**[u|]{x}[(m)] ==> a_due_deferred_mthly(x, u, m)
{}_{u|n}\ddot a_x ==> a_due_deferred(x, n, u)
\ddot a_{\overline{x:\angln}} ==> a_due_guaranteed(x, n)
\ddot a_{\overline{x:\overline{n}|}} ==> a_due_guaranteed(x, n)
\ddot a_{\angl{n}\,j} ==> a_due_certain_at(n, j)
s_{\overline{10}|5\%} ==> s_certain_at(10, 1/20)
a_{\angl\infty} ==> a_perpetuity
\ddot s_{x:\angln} ==> s_due(x, n)
A^1_{x:\angln} ==> A_term(x, n)
A_{\overset{1}{x}:\angln} ==> A_term(x, n)
\Ax*{\termxn} ==> A_bar_term(x, n)
A^{1\,(m)}_{x:\angln} ==> A_term_mthly(x, n, m)
A_{\nthtop{1}{x}+1:\angln} ==> A_term(x + 1, n)
A_{x:\angln} ==> A_endowment(x, n)
A_{x:\overset{1}{\angln}} ==> E(x, n)
A^{~~~1}_{x:\angln} ==> E(x, n)
\lcterm{A}{y}{5} + \lcend{A}{y}{6} + \insendc{y}{7} ==> A_term(y, 5) + E(y, 6) + A_bar_endowment(y, 7)
{}^2\bar A_x - \bar A_x^2 ==> A_bar_moment(x, 2) - A_bar(x)^2
\prescript{2}{}{A}_x ==> A_moment(x, 2)
(IA)_x + IA_y ==> IA(x) + IA(y)
(\bar I\bar a)_x ==> Ibara_bar(x)
(D\ddot a)_{\angln} ==> Da_due_certain(n)
\DA*_{\termxn} ==> DA_bar_term(x, n)
{}_{u|t}q_x ==> q_deferred(x, t, u)
\qx[k|]{x} ==> q_deferred(x, k)
\ell_{x+t} + d_x + L_x + T_x + m_x ==> l(x + t) + d(x) + L(x) + T(x) + m(x)
\mu_x(t) ==> mu(x + t)
\mu(x + t) ==> mu(x + t)
S_x(t) + F_{T_x}(t) + S(x) + S_x ==> survival(x, t) + distribution(x, t) + survival(0, x) + S(x)
\overset{\circ}{e}_x + \mathring e_{y:\angln} + e_z + e^z ==> e_complete(x) + e_complete(y, n) + e(z) + exp(z)
q_{[x]+1} ==> q_selected(x, 1)
a_{xy} + a_{\overline{xy}} + a_{x|y} + a_{65:62} ==> a_joint(x, y) + a_last(x, y) + a_reversionary(x, y) + a_joint(65, 62)
{}_nq^1_{xy} + A_{x\overset{2}{y}} ==> q_first(x, y, n) + A_second(y, x)
q_x^{(1)} + q'^{(2)}_x + p_x^{(\tau)} ==> q_cause_1(x) + q_single_2(x) + p_total(x)
(aq)_x + (aq)^w_x + p_{x,y} ==> q_total(x) + q_cause_w(x) + p_joint(x, y)
A_{x^1:\angln} + A_{y:\angln}^{\phantom{y:}1} + (\mathrm{IA})_x ==> A_term(x, n) + E(y, n) + IA(x)
a_{n\rceil j} + a_{x, \overline{n|}} ==> a_certain_at(n, j) + a(x, n)
s(x) + s_y ==> survival(0, x) + s_fn(y)
P_x + {}_hP_{x:\angln} ==> P(x) + P_endowment_limited(x, n, h)
{}_t\bar V(\bar A_x) ==> V_bar_A_bar(x, t)
\premium*{\Ax*{x}} ==> P_bar_A_bar(x)
i^{(m)} + d^{(4)} + \alpha(m)\beta(12) ==> i_mthly(m) + d_mthly(4) + alpha(m)*beta(12)
\frac{N_x - \bar N_y}{D_x} ==> (N(x) - N_bar(y))/D(x)
ä_65 + Ā_x + ₜpₓ + δ ==> a_due(65) + A_bar(x) + p(x, t) + delta
"""
WRITING = r"""
v^k ~_k p_x ==> v^k*p(x, k)
v^2 _2p_x ==> v^2*p(x, 2)
1{ - _t}p_x ==> 1 - p(x, t)
{_t}p_x\,{^2}A_x ==> p(x, t)*A_moment(x, 2)
vp_x(1 + a_{x+1}) ==> v*p(x)*(1 + a(x + 1))
n(n + 1) ==> n*(n + 1)
h(t) + h(t + 1) ==> h(t) + h(t + 1)
S(A_x - 1) + F(1 + i) + g(x + t) + f(2t) ==> S*(A(x) - 1) + (1 + i)*F + g(x + t) + f(2*t)
P(1 + i) + P\ddot a_x ==> P*(1 + i) + P*a_due(x)
b_{k+1} + b_1 + c_0 + e_t ==> b(k + 1) + b(1) + c_0 + e_fn(t)
AL_t + \mathrm{Fund}_t^{\text{net}} ==> AL(t) + Fund_net(t)
$p_x$ = 1 - $q_x$. ==> p(x) = 1 - q(x)
\begin{align*} a &= b \\ &\stackrel{?}{=} {\color{red} c} & f &\equiv g \label{x} \end{align*} ==> a = b and b = c and f = g
\left(1 + \tfrac12\right)^{n} \times 1{,}000 ==> (1 + 1/2)^n*1000
(m - 1)/2m ==> (m - 1)/(2*m)
\exp{-\delta t} + \ln p_x + \log_{10} x ==> exp(-delta*t) + log(p(x)) + log(x)/log(10)
|x| + \lfloor t \rfloor + \sqrt[3]{y} + n! + (x - y)_+ ==> abs(x) + floor(t) + y^(1/3) + factorial(n) + max(0, x - y)
{}_{d|}\ddot a_x = v^d ==> a_due_deferred(x, d) = v^d
{}_sq_x = s\,q_x, \quad 0 \le s < 1 ==> 0 <= s and s < 1 implies q(x, s) = s*q(x)
{}_sq_x < 1 \quad (s < 1) ==> s < 1 implies q(x, s) < 1
b_k = 0 \text{ for } k = 1, 2, \dots, n ==> 1 <= k and k <= n implies b(k) = 0
\begin{cases} 1 & \text{if } t \in [0, n) \\ 0 & \text{otherwise} \end{cases} ==> if(0 <= t and t < n, 1, 0)
"""
CALCULUS = r"""
\sum_{k=0}^{n-1} v^k \cdot {}_kp_x + 1 ==> sum(v^k*p(x, k), k, 0, n - 1) + 1
\sum_{i=1}^\infty v^i ==> sum(v^i_1, i_1, 1, oo)
\sum_{k=x}^{y} C_k ==> sum(C(k), k, x, y)
\prod_{0 \le k \le n} p_{x+k} ==> product(p(x + k), k, 0, n)
\int_0^n \int_{s=0}^t v^s \,\mathrm{d}s\,dt ==> integral(integral(v^s, s, 0, t), t, 0, n)
\int_0^n s d\,ds ==> integral(s*d, s, 0, n)
\int_0^1 \frac{dt}{1 + t} ==> integral(1/(t + 1), t, 0, 1)
\frac{\partial}{\partial t}{}_tp_x ==> diff(p(x, t), t)
\frac{d^2 l_x}{dx^2} + l'_y ==> diff(l(x), x, 2) + l'(y)
\frac{d}{d\delta}\bar a_x ==> diff(a_bar(x), i)/diff(delta, i)
\frac{d A_x}{1 - A_x} ==> d*A(x)/(1 - A(x))
\lim_{h \to 0^+} \frac{{}_hq_x}{h} ==> limit(q(x, h)/h, h, 0, right)
\lim_{i \to 0} a_{\angln} ==> limit(a_certain(n), i, 0)
\left[t^2\right]_1^n ==> at(t^2, t, n) - at(t^2, t, 1)
1 + v + v^2 + \dots + v^{n-1} ==> sum(v^k, k, 0, n - 1)
v + 2v^2 + \cdots + nv^n ==> sum(k*v^k, k, 1, n)
1 + vp_x + v^2\,{}_2p_x + \ldots ==> sum(v^k*p(x, k), k, 0, oo)
1 + v^{1/m} + v^{2/m} + \dots + v^{n - 1/m} ==> sum(v^(k/m), k, 0, m*n - 1)
1 + 3 + 5 + ... + (2n - 1) ==> sum(2*k + 1, k, 0, n - 1)
l_x - d_x - d_{x+1} - \dots - d_{x+n} ==> l(x) - sum(d(k + x), k, 0, n)
p_x p_{x+1} \cdots p_{x+n} ==> product(p(k + x), k, 0, n)
\mathbb{E}[v^{K_x+1}] ==> E(v^(K(x) + 1))
\operatorname{Var}(\bar a_{\angl T}) ==> Var(a_bar_certain(T(x)))
\sum_{k=0}^n k \Pr[K_x = k] ==> sum(k*Pr(K(x) = k), k, 0, n)
\sum_{k=0}^{n}{k + 1} + \int_0^1 t \text{dt} ==> sum(k + 1, k, 0, n) + integral(t, t, 0, 1)
Cov(T_x, T_y) ==> Cov(T(x), T(y))
P(K(x) = k) ==> Pr(K(x) = k)
\Pr(T_0 > y \mid T_0 > x) ==> Pr(T(0) > y and T(0) > x)/Pr(T(0) > x)
E[v^T 1_{\{T \le n\}}] ==> E(v^T(x)*if(T(x) <= n, 1, 0))
"""
# Each error is at the ». The words are some of its message.
ERRORS = r"""
1 + »\foo x ==> \foo is not understood
a_x »\pm 1 ==> not understood
a_x »\text{is small} ==> not understood
a_x \approx »b ==> an approximation
»{a_x + 1 ==> has no }
a_x + 1») ==> closes nothing
»\int_0^n v^t ==> no differential
»\sum_k v^k ==> both its limits
{}_{»n}\ddot a_x ==> no meaning
{}^{»2}p_x ==> no meaning
»\hat{A}_x ==> no meaning
p_{x:\angl{»n}} ==> cannot have a term
a_{x:»n} ==> a term or a second life
q_x^{»d} ==> not standard
p_x^{»01} ==> not standard
v^»10 ==> only the first digit
2\,»3 ==> two numbers
\min(»1,500) ==> this comma
»SA_x ==> a name or a product
E[»Z^2] ==> future lifetimes
v^{»T_x} ==> only inside E
q_x = 1 \qquad »(2.1) ==> expected a relation
»\mathbb{E} T_x ==> no meaning
»K_x + 1 ==> only inside E
1 + 2 + 4 + »\dots ==> pattern
1 + x + x^2/2 + x^3/6 + »\dots ==> pattern
1 - v + v^2 - »\dots ==> \sum
\sum_j »q_x^{(j)} ==> decrements=N
{}»_{-1}p_x ==> cannot be -1
\frac{1}{»0} ==> division by zero
»2^{3000} ==> more than 2000
"""


@pytest.mark.parametrize(("latex", "typed"), table(SYMBOLS) + table(WRITING) + table(CALCULUS))
def test_a_formula_is_read_as_its_author_meant(latex, typed):
    assert text(read_latex(latex)) == typed


@pytest.mark.parametrize(("marked", "words"), table(ERRORS))
def test_what_is_not_understood_is_an_error_at_its_column(marked, words):
    with pytest.raises(ParseError) as caught:
        read_latex(marked.replace("»", ""))
    assert words in str(caught.value).splitlines()[0]
    assert caught.value.column == marked.index("»") + 1


@pytest.mark.parametrize(
    ("latex", "words"),
    [
        ("x + " * 600 + "x", "longer than 2000"),
        ("{" * 60 + "x" + "}" * 60, "nested"),
        ("(" * 60 + "x" + ")" * 60, "nested"),
        (r"\bar{" * 60 + "x" + "}" * 60, "nested"),
        ("-" * 1500 + "x", "nested"),
        ("x" + "!" * 1500, "nested"),
        (r"\ln " * 400 + "x", "nested"),
        (r"\sum_{k=0}^n" * 150 + "k", "nested"),
        ("P(v" * 20 + "x" + ")" * 20, "5000 parts"),
    ],
    ids=range(9),
)
def test_the_limits_on_input_apply(latex, words):
    with pytest.raises(ParseError, match=words):
        read_latex(latex)


def test_the_result_is_the_vocabulary_itself():
    quantity = read_latex(r"{}_{5|}\ddot a_{60}^{(12)}")
    assert quantity == standard.annuity(60, deferral=5, payments_per_year=12)


def test_a_sum_over_the_causes_of_exit_is_written_out():
    (total,) = parse_expressions([r"\sum_{j=1}^m j q_x^{(j)}"], names=NAMES).claim
    assert text(total) == "1*q_cause_1(x) + 2*q_cause_2(x)"


@pytest.mark.parametrize(
    ("fact", "typed"),
    [
        ("integer(n) and n > 1", "n > 1"),
        ("q_x < 1/2", "q(x) < 1/2"),
        ("2n > 1", "2*n > 1"),
        ("a_due(x) > 2", "a_due(x) > 2"),
        (r"\mu_t = c \text{ for all } t", "forall(mu(t) = c, t)"),
        (r"b_t > 0, \quad t \ge 1", "forall(t >= 1 implies b(t) > 0, t)"),
    ],
)
def test_a_fact_beside_latex_may_be_in_either_language(fact, typed):
    assert list(map(text, parse_problem(r"a_{\angl n} > 0", [fact], NAMES).given)) == [typed]


def test_a_fact_for_a_list_of_values_is_about_whole_numbers_only():
    (fact,) = parse_problem("b_{1} > 0", [r"b_k > 0, k = 1, 2, \dots"], NAMES).given
    assert fact.args[1][0].is_integer


def test_the_variable_of_an_integral_is_not_made_whole_by_a_sum():
    claim = read_latex(r"\int_0^1 v^t dt = \sum_{t=0}^n v^t")
    assert not claim.lhs.variables[0].is_integer and claim.rhs.variables[0].is_integer


@pytest.mark.parametrize(
    ("latex", "words"),
    [
        (r"i/\delta A_x > 0", "(a/b) c"),
        (r"\sum_{k=0}^n k + k^2 > 0", "k has a meaning outside this sum"),
        (r"A^{~~~1}_{x:\angln} > 0", "pure endowment"),
        (r"{}_tV^g > 0", "read as a power"),
    ],
)
def test_a_choice_between_readings_gets_a_note(latex, words):
    assert words in " ".join(parse_problem(latex, (), NAMES).scope.notes)
