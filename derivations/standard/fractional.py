"""The three assumptions about deaths between whole ages."""

from functools import partial

from sympy import Lambda, Rational, exp, floor

from symbolic_pensions import symbol
from symbolic_pensions.actuarial.standard import l

from .chapter import Chapter

_age = symbol("y")
_hyperbolas = Lambda(_age, exp(-floor(_age) / 20) / (1 + (_age - floor(_age)) * (exp(Rational(1, 20)) - 1)))

section = Chapter("Between whole ages")
uniform = partial(section.result, assume=["udd"])
constant = partial(section.result, assume=["constant-force"])
balducci = partial(section.result, assume=["balducci"])

uniform("udd-rate", "Deaths in part of a year", "q(x, s) = s*q(x)", "s <= 1")
uniform("udd-force", "The force under uniform deaths", "mu(x + s) = q(x)/(1 - s*q(x))", "0 < s < 1")
uniform("udd-central-rate", "The central rate under uniform deaths", "m(x) = q(x)/(1 - q(x)/2)")
uniform("udd-expectation", "Half a year is lived in the year of death", "e_complete(x) = e(x) + 1/2")
uniform("udd-variance", "The year of death adds a twelfth to the variance", "Var(T(x)) = Var(K(x)) + 1/12")
uniform("udd-insurance", "Claims paid at once", "A_bar(x) = i/delta*A(x)")
uniform("udd-insurance-mthly", "Claims paid m-thly", "A_mthly(x, m) = i/i_mthly(m)*A(x)")
section.symbols("alpha-beta", "The factors for m-thly annuities", "alpha(m)", "beta(m)")
uniform("udd-annuity-mthly", "An m-thly annuity", "a_due_mthly(x, m) = alpha(m)*a_due(x) - beta(m)")
uniform("udd-annuity-continuous", "A continuous annuity", "a_bar(x) = alpha_oo*a_due(x) - beta_oo")

constant("constant-force-survival", "Survival at a constant force", "p(x, s) = p(x)^s", "s <= 1")
constant("constant-force", "The constant force", "mu(x + s) = -log(p(x))", "0 < s < 1")
balducci(
    "balducci-rate",
    "Deaths in the rest of a year, under Balducci's assumption",
    "q(x + s, 1 - s) = (1 - s)*q(x)",
    "s >= 0",
    hints={l: _hyperbolas},
)
