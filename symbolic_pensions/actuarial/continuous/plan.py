"""The model plan: its ages, lives, salaries and pensions."""

from sympy import Eq, Integral, exp, oo

from symbolic_pensions.actuarial.quantity import function, quantity, symbol
from symbolic_pensions.actuarial.standard import interest
from symbolic_pensions.actuarial.standard.dialect import Dialect
from symbolic_pensions.actuarial.standard.mortality import force
from symbolic_pensions.kernel.syntax import converges, forall
from symbolic_pensions.numeric.assumptions import assume
from symbolic_pensions.prover.shared_names import link, share

__all__ = [
    *("W", "a", "a_r", "ages", "annuity_converges", "b", "beta", "delta", "final_salary_pensions"),
    *("g1", "g2", "h", "l", "mu", "r", "s", "t", "u", "x", "y", "z"),
]

a = symbol("a", meaning="age at entry")
r = symbol("r", meaning="age at retirement")
x = symbol("x", meaning="attained age")
t = symbol("t", meaning="time")
u, y, z = symbol("u"), symbol("y"), symbol("z")
delta = symbol("delta", meaning="force of interest")
b = symbol("b", meaning="first pension as a fraction of final salary", positive=True)

l = function("l", "l_{#1}", "survivors to an age, in service or retired", positive=True)
s = function("s", meaning="salary rate by age at time 0", positive=True)
beta = function("beta", r"\beta(#1)", "pension by age, per unit of first pension", positive=True)
g1 = function("g1", "g_{1}(#1)", "growth of the generation that retires at a time", positive=True)
g2 = function("g2", "g_{2}(#1)", "growth of salaries up to a time", positive=True)
h = function("h", meaning="rate at which new pensions start", positive=True)

in_plan = Dialect(l, lambda time: exp(-delta * time))

mu = quantity("mu", x, in_plan(force(x)), r"\mu_{#1}", "force of decrement")
a_r = quantity(
    "a_r",
    (),
    Integral(exp(-delta * (x - r)) * l(x) / l(r) * beta(x), (x, r, oo)),
    r"\bar{a}_{r}^{\beta}",
    "value at retirement of a unit of first pension",
)
W = quantity("W", t, Integral(g1(t + r - x) * g2(t) * l(x) * s(x), (x, a, r)), "W(#1)", "rate of payroll")

ages = a < r
annuity_converges = converges(a_r)
final_salary_pensions = forall(Eq(h(t), g1(t) * g2(t) * l(r) * s(r) * b), (t, -oo, oo))

share(l, r, x)
link(Eq(delta, interest.delta.definition))

assume("a < r", ages)
assume("that the member has entered (a <= x)", a <= x)
assume("that the member is in service (x < r) or just retiring", x <= r, a)
