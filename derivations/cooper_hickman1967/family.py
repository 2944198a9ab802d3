"""Section II: accelerating and decelerating methods, and the paper's examples of each."""

from sympy import Derivative, Eq, Equivalent, Implies, Integral, Limit, Ne

from symbolic_pensions import Section, chain, forall, function, part, step, symbol
from symbolic_pensions.actuarial.continuous.densities import exponential
from symbolic_pensions.actuarial.continuous.life import (
    D,
    N,
    deferred_annuity,
    temporary_annuity,
)
from symbolic_pensions.actuarial.continuous.methods import unit_credit
from symbolic_pensions.actuarial.continuous.plan import a, ages, delta, mu, r, x, y
from symbolic_pensions.actuarial.quantity import quantity

from .equilibrium import has_value

section = Section(
    "Accelerating and decelerating methods",
    (
        "A method accelerates if its density rises with age, and decelerates if it falls. Unit credit, "
        "with the density {}, does neither.",
        unit_credit.density,
    ),
)

m_1 = function("m_1", "m_{1}(#1)", "density of a decelerating method")
m_2 = function("m_2", "m_{2}(#1)", "density of an accelerating method")
M_1 = quantity("M_1", x, Integral(m_1(y), (y, a, x)), "M_{1}(#1)", "share bought under a decelerating method")
M_2 = quantity(
    "M_2", x, Integral(m_2(y), (y, a, x)), "M_{2}(#1)", "share bought under an accelerating method"
)
in_service = (a < y) & (y < r)
decelerates = (forall(Implies(in_service, m_1(y).diff(y) < 0), (y, a, r)), Eq(M_1(r), 1))
accelerates = (forall(Implies(in_service, m_2(y).diff(y) > 0), (y, a, r)), Eq(M_2(r), 1))
pro_rata = (x - a) / (r - a)

against_level = section.theorem(
    "against-unit-credit",
    "Ahead of unit credit, or behind it",
    [
        part(
            M_1(x) > pro_rata,
            given=decelerates,
            proof=[
                step(M_1(x) > (x - a) * m_1(x), "the density was higher at earlier ages"),
                step(Integral(m_1(y), (y, x, r)) < (r - x) * m_1(x), "and is lower at later ones"),
                step(Eq(Integral(m_1(y), (y, x, r)), 1 - M_1(x)), "the whole pension is bought"),
            ],
        ),
        part(
            M_2(x) < pro_rata,
            given=accelerates,
            proof=[
                step(M_2(x) < (x - a) * m_2(x), "the density was lower at earlier ages"),
                step(Integral(m_2(y), (y, x, r)) > (r - x) * m_2(x), "and is higher at later ones"),
                step(Eq(Integral(m_2(y), (y, x, r)), 1 - M_2(x)), "the whole pension is bought"),
            ],
        ),
    ],
    given=[a < x, x < r],
)

section.theorem(
    "decelerating-dominates",
    "A decelerating method is always ahead",
    M_1(x) > M_2(x),
    given=[a < x, x < r, decelerates, accelerates],
    says="The paper only points to an argument like that for Lidstone's theorem.",
    proof=chain(M_1(x))
    .greater_than(pro_rata, ("by {}", against_level[0]), using=against_level[0])
    .greater_than(M_2(x), ("by {}", against_level[1]), using=against_level[1]),
)

years_of_service = Integral(D(y), (y, a, r))
level_cost_density = D(x) / (N(a) - N(r))

entry_age_density = section.theorem(
    "entry-age-density",
    "The entry age density",
    [
        part(
            Eq(deferred_annuity(a) / (deferred_annuity(x) * temporary_annuity(a)), level_cost_density),
            says="A level cost from entry, divided by the price of a pension at the age attained.",
            proof=chain(deferred_annuity(a) / (deferred_annuity(x) * temporary_annuity(a)))
            .equals(D(x) / (D(a) * temporary_annuity(a)), "the annuity at retirement cancels")
            .equals(D(x) / years_of_service, "by definition")
            .equals(level_cost_density, "split the range at retirement"),
        ),
        part(
            Eq(Integral(level_cost_density, (x, a, r)), 1),
            proof=chain(Integral(level_cost_density, (x, a, r)))
            .equals(years_of_service / (N(a) - N(r)), "the denominator is constant")
            .equals(1, "split the range at retirement"),
        ),
    ],
    given=[ages, has_value],
)

entry_age_slope = -D(x) * (mu(x) + delta) / (N(a) - N(r))
section.theorem(
    "entry-age-decelerates",
    "The entry age method decelerates",
    [
        slope := part(
            Eq(Derivative(level_cost_density, x), entry_age_slope),
            proof=chain(Derivative(level_cost_density, x)).equals(entry_age_slope, "product rule"),
        ),
        part(
            Derivative(level_cost_density, x) < 0,
            given=mu(x) + delta > 0,
            says="The paper leaves this hypothesis unstated. Positive interest meets it on any life table.",
            proof=chain(Derivative(level_cost_density, x))
            .equals(-D(x) * (mu(x) + delta) / years_of_service, ("by {}", slope), using=slope)
            .less_than(0, "each factor is positive"),
        ),
    ],
    given=[ages, has_value],
)

steepness = symbol("steepness", "s", "force at which an exponential density grows with age")
geometric = exponential(steepness).density
rising = Derivative(geometric, x)

section.theorem(
    "exponential-family",
    "Exponential densities",
    [
        part(
            Eq(Integral(geometric, (x, a, r)), 1),
            proof=chain(Integral(geometric, (x, a, r))).equals(1, "integrate the exponential"),
        ),
        positive := part(
            geometric > 0,
            proof=step(geometric > 0, ("numerator and denominator have the sign of {}", steepness)),
        ),
        part(
            Equivalent(rising > 0, steepness > 0),
            says="The method accelerates exactly when the force is positive.",
            proof=step(Eq(rising, steepness * geometric), ("differentiate; then use {}", positive)),
            using=positive,
        ),
        part(
            Equivalent(rising < 0, steepness < 0),
            says="Otherwise it decelerates.",
            proof=step(Eq(rising, steepness * geometric), "likewise"),
            using=positive,
        ),
    ],
    given=[ages, Ne(steepness, 0)],
    hints={steepness: [0.1, -0.1]},
)

flattened = Limit(geometric, steepness, 0, "+-")
section.theorem(
    "exponential-limit",
    "Unit credit as a limit",
    Eq(flattened, unit_credit.density),
    given=ages,
    proof=chain(flattened).equals(unit_credit.density, "l'Hôpital's rule"),
)

intercept = symbol("intercept", "b", "value of a linear density at age 0")
gradient = symbol("gradient", "c", "slope of a linear density")
line = intercept + gradient * x
mass = (r - a) * (intercept + gradient * (r + a) / 2)
at_ends = (intercept + gradient * a > 0) & (intercept + gradient * r > 0)

section.theorem(
    "linear-family",
    "Linear densities",
    [
        part(
            Eq(Integral(line, (x, a, r)), mass),
            says="The line buys the whole pension exactly when this is 1.",
            proof=chain(Integral(line, (x, a, r))).equals(mass, "integrate"),
        ),
        part(
            forall(line > 0, (x, a, r)),
            given=at_ends.args,
            says="It is then a density if it is positive at both ends.",
            proof=step(forall(line > 0, (x, a, r)), "a line lies between its values at the ends"),
        ),
    ],
    hints={intercept: 0.01, gradient: 0.0004},
)
