"""A derivation to start from. `symbolic-pensions check FILE` proves it, and `build FILE` typesets it."""

from sympy import Eq, Integral, exp

from symbolic_pensions import Derivation, chain, lambdify, quantity, symbol

n = symbol("n", meaning="the term in years")
t = symbol("t")
delta = symbol("delta", meaning="the force of interest")

# A name, its arguments, its definition, and its notation, in which #1 is the first argument.
annuity = quantity(
    "annuity",
    n,
    Integral(exp(-delta * t), (t, 0, n)),
    notation=r"\bar{a}_{\angl{#1}}",
    meaning="the value of 1 a year, paid continuously for a fixed term",
)

paper = Derivation("starter", "The annuity certain", assumptions={"Interest is positive.": delta > 0})

paper.definition("1", "Annuity certain", annuity(n))

closed_form = paper.theorem(
    "2",
    "Closed form",
    Eq(annuity(n), (1 - exp(-delta * n)) / delta),
    given=[delta > 0],
    says="With no proof given, the prover's own steps are printed.",
)

paper.theorem(
    "3",
    "Below a perpetuity",
    annuity(n) < 1 / delta,
    given=[delta > 0],
    says=("However long the term, {} is worth less than a perpetuity.", annuity(n)),
    proof=chain(annuity(n))
    .equals((1 - exp(-delta * n)) / delta, ("by {}", closed_form), using=[closed_form])
    .less_than(1 / delta, "an exponential is positive"),
)

# The numbers come from the same expression that the theorems are about.
value = lambdify((n, delta), annuity(n))

paper.table(
    "1",
    "Values at two forces of interest",
    columns={"term": n, "at_3": Eq(delta, 0.03), "at_6": Eq(delta, 0.06)},
    rows=lambda: [(term, value(term, 0.03), value(term, 0.06)) for term in (5, 10, 20, 40)],
    decimals=3,
)

paper.plot(
    "1",
    "Value by term",
    curves=lambda: {Eq(delta, force): (range(61), value(range(61), force)) for force in (0.03, 0.06)},
    x_label="Term in years",
    y_label=annuity(n),
)
