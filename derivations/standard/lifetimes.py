"""Means and variances of the future lifetime, and of the present values that depend on it."""

from .chapter import Chapter

section = Chapter("Means and variances")
result = section.result

result("lifetime-survives", "The distribution of the lifetime", "Pr(T(x) > t) = p(x, t)")
result(
    "curtate-distribution",
    "The distribution of the curtate lifetime",
    "Pr(K(x) = k) = q_deferred(x, k)",
    "integer(k)",
)
result("mean-lifetime", "The mean lifetime", "E(T(x)) = e_complete(x)")
result("mean-curtate", "The mean curtate lifetime", "E(K(x)) = e(x)")
result(
    "variance-lifetime",
    "The variance of the lifetime",
    "Var(T(x)) = 2*integral(t*p(x, t), t, 0, oo) - e_complete(x)^2",
)
result(
    "variance-curtate",
    "The variance of the curtate lifetime",
    "Var(K(x)) = sum((2*k - 1)*p(x, k), k, 1, oo) - e(x)^2",
)
result("mean-insurance", "An insurance is a mean", "E(v^T(x)) = A_bar(x)")
result("variance-insurance", "The variance of an insurance", "Var(v^(K(x) + 1)) = A_moment(x, 2) - A(x)^2")
result(
    "variance-insurance-continuous",
    "The variance of a continuous insurance",
    "Var(v^T(x)) = A_bar_moment(x, 2) - A_bar(x)^2",
)
result("mean-annuity", "An annuity is a mean", "E(a_due_certain(K(x) + 1)) = a_due(x)")
result(
    "variance-annuity",
    "The variance of an annuity",
    "Var(a_due_certain(K(x) + 1)) = (A_moment(x, 2) - A(x)^2)/d^2",
)
result(
    "variance-annuity-continuous",
    "The variance of a continuous annuity",
    "Var(a_bar_certain(T(x))) = (A_bar_moment(x, 2) - A_bar(x)^2)/delta^2",
)
result(
    "variance-loss",
    "The variance of the loss on a policy",
    "Var(v^(K(x) + 1) - P*(1 - v^(K(x) + 1))/d) = (1 + P/d)^2*(A_moment(x, 2) - A(x)^2)",
)
result(
    "covariance",
    "An insurance and an annuity offset each other",
    "Cov(v^T(x), a_bar_certain(T(x))) = (A_bar(x)^2 - A_bar_moment(x, 2))/delta",
)
