"""Two independent lives."""

from .chapter import Chapter

section = Chapter("Two lives")
result = section.result

section.symbols(
    "statuses",
    "Statuses of two lives",
    "p_joint(x, y, t)",
    "p_last(x, y, t)",
    "a_reversionary(x, y)",
    "q_first(x, y, n)",
)
result(
    "joint-force",
    "The forces of joint lives add",
    "mu_joint(x, y) = mu(x) + mu(y)",
    "smooth_at(l, x)",
    "smooth_at(l, y)",
)
result("last-survival", "The last survivor", "p_last(x, y, t) = p(x, t) + p(y, t) - p_joint(x, y, t)")
result(
    "last-annuity", "A last-survivor annuity", "a_due_last(x, y) = a_due(x) + a_due(y) - a_due_joint(x, y)"
)
result("joint-insurance", "A joint insurance from an annuity", "A_joint(x, y) = 1 - d*a_due_joint(x, y)")
result(
    "joint-below-single",
    "A joint annuity is worth no more than a single one",
    "a_due_joint(x, y) <= a_due(x)",
)
result("reversionary", "A reversionary annuity", "a_reversionary(x, y) = a(y) - a_joint(x, y)")
result(
    "one-dies-first",
    "One life or the other dies first",
    "q_first(x, y, n) + q_first(y, x, n) = q_joint(x, y, n)",
)
result("first-or-second", "A life dies first or second", "q_first(x, y, n) + q_second(x, y, n) = q(x, n)")
result("first-then-second", "After the first death", "q_first(x, y, n) = q_second(y, x, n) + q(x, n)*p(y, n)")
result(
    "contingent-insurances",
    "Two contingent insurances make a joint one",
    "A_bar_first(x, y) + A_bar_first(y, x) = A_bar_joint(x, y)",
)
result("equal-ages", "Lives of one age are as likely to die in either order", "q_ever_first(x, x) = 1/2")
result(
    "udd-contingent",
    "Dying first within a year, under uniform deaths",
    "q_first(x, y) = q(x)*(1 - q(y)/2)",
    assume=["udd"],
)
