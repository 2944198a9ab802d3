"""Claims that `prove` should settle with no hints, written in plain sympy.

True claims should be proved and false ones refuted. A false claim may be left undecided; it may
never be proved. The labels are model-labelled and were checked numerically.
"""

from sympy import (
    Abs,
    Derivative,
    Integral,
    Limit,
    Max,
    Ne,
    Piecewise,
    Product,
    Rational,
    Sum,
    exp,
    log,
    oo,
    sqrt,
)

from tests.claims.vocabulary import (
    Claim,
    Eq,
    Every,
    N,
    R,
    X,
    Y,
    Z,
    a,
    abar,
    beta,
    c,
    delta,
    f,
    h,
    i,
    j,
    k,
    l,
    lT,
    m,
    m2,
    n,
    p,
    r,
    s,
    t,
    tau,
    theta,
    u,
    w,
    x,
    y,
)

v = 1 / (1 + i)
d = i / (1 + i)
AGES = (a < r,)
FUNDED = (a < r, Eq(Integral(m(x), (x, a, r)), 1))
WITHIN = (*FUNDED, a <= x, x <= r)
SERVICE = (Y <= X, X < R)


def certain(term, force):
    return (1 - exp(-force * term)) / force


def M(age, density=m):
    return Integral(density(u), (u, a, age))


def mu(age):
    return -Derivative(l(age), age) / l(age)


def group(weight, density=h):
    return Integral(exp(-delta * (r - x)) * density(t + r - x) * abar * weight, (x, a, r))


def growing(time):
    return exp(tau * time)


def vested_reserve(age):
    return exp(-delta * (r - age)) * abar * M(age)


def vested_benefits(age):
    return Integral(exp(-delta * (y - age)) * l(y) / l(age) * mu(y) * vested_reserve(y), (y, age, r))


def members(value, density=h):
    return Integral(density(t + r - x) * l(x) / l(r) * value, (x, a, r))


def endowment(age):
    return exp(-delta * (r - age)) * l(r) / l(age)


def life_annuity(age):
    return Integral(exp(-delta * (y - age)) * l(y) / l(age), (y, age, w))


TP, P, aV = h(t) * abar, group(m(x)), group(M(x))
gTP, gP, gV, gPa = growing(t) * abar, group(m(x), growing), group(M(x), growing), group(1 - M(x), growing)
net = delta - tau
x_net = log(Integral(exp(net * x) * m(x), (x, a, r))) / net
x_theta = log(Integral(exp(theta * x) * m(x), (x, a, r))) / theta
vP = members(exp(-delta * (r - x)) * abar * m(x))
vV, vB = members(vested_reserve(x)), members(mu(x) * vested_reserve(x))
vA = endowment(x) * abar + vested_benefits(x)
entry_age = exp(-delta * x) * l(x) / Integral(exp(-delta * y) * l(y), (y, a, r))
unfunded = c * exp(tau * t) * certain(n - t, net) / certain(n, net)
pensions = Integral(h(t + r - x) * l(x) / l(r) * beta(x), (x, r, w))


def pension_value(age):
    return Integral(exp(-delta * (y - age)) * l(y) * beta(y), (y, age, w)) / l(age)


retired_V = Integral(h(t + r - x) * l(x) / l(r) * pension_value(x), (x, r, w))


def withdraws(age):
    return l(age + 1) / l(age) - lT(age + 1) / lT(age)


def vesting_cost(fraction, start=Z):
    return Sum(fraction * withdraws(k) * (l(R) / l(k + 1)) / (lT(R) / lT(k)), (k, start, R - 1))


def stays(age):
    return Product(p(j), (j, age, R - 1))


def due(age, end=R):
    return Sum(v ** (k - age) * lT(k) / lT(age), (k, age, end - 1))


def salary_due(age):
    return Sum(v ** (k - age) * lT(k) * s(k) / (lT(age) * s(age)), (k, age, R - 1))


def pvfb(age):
    return abar * v ** (R - age) * lT(R) / lT(age)


def level_liability(age):
    return pvfb(age) - pvfb(Y) / due(Y) * due(age)


def cumulative(age):
    return Sum(s(j), (j, Y, age - 1))


TRUE = [
    # Funding dynamics.
    Claim("income allocation", Eq(P + delta * aV, TP + Derivative(aV, t)), FUNDED),
    Claim("benefits split in past and future", Eq(group(1), aV + group(1 - M(x))), FUNDED),
    Claim("benefits as an annuity certain", Eq(group(1, growing), gTP * certain(r - a, net)), (*AGES, Ne(delta, tau))),
    Claim("normal cost by average age", Eq(gP, exp(-net * (r - x_net)) * gTP), (*FUNDED, Ne(delta, tau))),
    Claim("liability grows with the plan", Eq(Derivative(gV, t), tau * gV), FUNDED),
    Claim("liability over the past term", Eq(gV, gTP * certain(r - x_net, net)), (*FUNDED, Ne(delta, tau))),
    Claim("future costs over the future term", Eq(gPa, gP * certain(x_net - a, net)), (*FUNDED, Ne(delta, tau))),
    Claim("normal cost when interest equals growth", Eq(gP, gTP), (*FUNDED, Eq(delta, tau))),
    Claim("mean age by parts", Eq(r - Integral(x * m(x), (x, a, r)), Integral(M(x), (x, a, r))), FUNDED),
    Claim("benefits by time to retirement", Eq(group(1), Integral(abar * h(t + u) * exp(-delta * u), (u, 0, r - a))), AGES),
    Claim("two methods by parts", Eq(Integral(exp(theta * x) * (m(x) - m2(x)), (x, a, r)), -theta * Integral((M(x) - M(x, m2)) * exp(theta * x), (x, a, r))), (*FUNDED, Eq(M(r, m2), 1))),
    Claim("fixed term amortization", Eq(Derivative(unfunded, t), delta * unfunded - c * exp(tau * t) / certain(n, net)), (Ne(delta, tau),)),
    Claim("annuity reciprocals", Eq(1 / certain(n, theta) - theta, theta / (exp(theta * n) - 1)), (Ne(theta, 0),)),
    Claim("retired lives allocation", Eq(h(t) * pension_value(r) + delta * retired_V, pensions + Derivative(retired_V, t)), (r < w,)),
    Claim("average age at zero force", Eq(Limit(x_theta, theta, 0), Integral(x * m(x), (x, a, r))), FUNDED),
    Claim("exponential density tends to level", Eq(Limit(c * exp(c * x) / (exp(c * r) - exp(c * a)), c, 0), 1 / (r - a)), AGES),
    Claim("perpetuity", Eq(Integral(exp(-delta * u), (u, 0, oo)), 1 / delta), (delta > 0,)),
    Claim("moving term converges", Eq(Limit(c * exp(-(1 / abar - delta) * t), t, oo), 0), (1 / abar > delta,)),
    # Exact vesting.
    Claim("vested reserve is a savings fund", Eq(Derivative(vested_reserve(x), x), exp(-delta * (r - x)) * abar * m(x) + delta * vested_reserve(x)), WITHIN),
    Claim("vested reserve prospectively", Eq(vested_reserve(x), exp(-delta * (r - x)) * abar - Integral(exp(-delta * (y - x)) * exp(-delta * (r - y)) * abar * m(y), (y, x, r))), WITHIN),
    Claim("vested benefits differential equation", Eq(Derivative(vA, x), (mu(x) + delta) * vA - mu(x) * vested_reserve(x)), WITHIN),
    Claim("vested future normal costs", Eq(vA - vested_reserve(x), Integral(exp(-delta * (y - x)) * l(y) / l(x) * exp(-delta * (r - y)) * abar * m(y), (y, x, r))), WITHIN),
    Claim("vested income allocation", Eq(vP + delta * vV, TP + vB + Derivative(vV, t)), FUNDED),
    Claim("vested benefits as two perpetuities", Eq(net * members(vested_benefits(x), growing), members(mu(x) * vested_reserve(x), growing) - growing(t + r - a) * l(a) / l(r) * vested_benefits(a)), FUNDED),
    # Purchase densities.
    Claim("equation of equilibrium", Eq(Integral(l(x) * m(x) * endowment(x), (x, a, r)) * life_annuity(r) + delta * (Integral(l(x) * life_annuity(x), (x, r, w)) + Integral(l(x) * M(x) * endowment(x), (x, a, r)) * life_annuity(r)), Integral(l(x), (x, r, w))), (*FUNDED, r < w)),
    Claim("entry age density has mass one", Eq(Integral(entry_age, (x, a, r)), 1), AGES),
    Claim("entry age density slope", Eq(Derivative(entry_age, x), -entry_age * (mu(x) + delta)), AGES),
    Claim("funding density slope", Eq(Derivative(m(x) * endowment(x), x), endowment(x) * (Derivative(m(x), x) + m(x) * (mu(x) + delta)))),
    Claim("linear density", Eq(Integral(2 * x / 3325, (x, 30, 65)), 1)),
    Claim("step density", Eq(Integral(Piecewise((c, x < y), (2 * c, True)), (x, a, r)), c * (2 * r - a - y)), (a < y, y < r)),
    # Whole ages.
    Claim("accrued benefit vesting cost telescopes", Eq(1 + vesting_cost(1), (l(R) / l(Z)) / (lT(R) / lT(Z))), (Z < R,)),
    Claim("vesting cost from present values", Eq(Sum(f(k) * lT(k) / lT(X) * withdraws(k) * l(R) / l(k + 1) * v ** (R - X) * abar, (k, Z, R - 1)) / pvfb(X), vesting_cost(f(k))), (X <= Z, Z < R)),
    Claim("delayed vesting drops terms", Eq(vesting_cost(f(k)) - vesting_cost(f(k), X), Sum(f(k) * withdraws(k) * l(R) * lT(k) / (l(k + 1) * lT(R)), (k, Z, X - 1))), (Z < X, X < R)),
    Claim("withdrawal ratios sum from the bottom", Eq(Sum((1 - p(k)) / stays(k), (k, X, R - 1)), 1 / stays(X) - 1), (X < R,)),
    Claim("unit benefit vesting by parts", Eq(Sum((k - Y) * (1 - p(k)) / stays(k), (k, X, R - 1)), (X - Y) * (1 / stays(X) - 1) + Sum(1 / stays(k) - 1, (k, X + 1, R - 1))), SERVICE),
    Claim("annuity due recursion", Eq(due(X), 1 + v * lT(X + 1) / lT(X) * due(X + 1)), (X < R,)),
    Claim("annuity certain due", Eq(Sum(v**k, (k, 0, N - 1)), (1 - v**N) / d)),
    Claim("level cost liability rolls forward", Eq((level_liability(X) + pvfb(Y) / due(Y)) * (1 + i), lT(X + 1) / lT(X) * level_liability(X + 1)), SERVICE),
    Claim("level cost liability is prorated", Eq(level_liability(X), due(Y, X) / due(Y) * pvfb(X)), SERVICE),
    Claim("salary prorated costs fund the benefit", Eq(Sum(s(k) / cumulative(R) * pvfb(k) * v ** (k - X) * lT(k) / lT(X), (k, X, R - 1)), pvfb(X) * (1 - cumulative(X) / cumulative(R))), SERVICE),
    Claim("level percent costs fund the benefit", Eq(Sum(pvfb(Y) / (s(Y) * salary_due(Y)) * s(k) * v ** (k - Y) * lT(k) / lT(Y), (k, Y, R - 1)), pvfb(Y)), (Y < R,)),
    Claim("sum of accrued benefits", Eq(Sum(cumulative(k + 1), (k, Y, R - 1)), Sum((R - k) * s(k), (k, Y, R - 1))), (Y < R,)),
    # Inequalities.
    Claim("accrual is at most one", M(x) <= 1, WITHIN),
    Claim("normal cost below terminal cost", gP < gTP, (*FUNDED, delta > tau)),
    Claim("average age before retirement", x_theta < r, (*FUNDED, theta > 0)),
    Claim("average age above the mean", x_theta > Integral(x * m(x), (x, a, r)), (*FUNDED, theta > 0)),
    Claim("level accrual past the midpoint", log(Integral(exp(theta * x) / (r - a), (x, a, r))) / theta > (a + r) / 2, (*AGES, theta > 0)),
    Claim("entry age decelerates", Derivative(entry_age, x) < 0, (*AGES, a <= x, x <= r, delta > 0, Every(Derivative(l(y), y) <= 0, (y, a, r)))),
    Claim("pensions fall with interest", Integral(exp(-delta * (x - r)) * l(x), (x, r, w)) < Integral(exp(-tau * (x - r)) * l(x), (x, r, w)), (r < w, delta > tau)),
    Claim("graded vesting costs less", vesting_cost(f(k)) <= vesting_cost(1), (Z < R, Every(f(k) <= 1, (k, Z, R - 1)), Every(withdraws(k) >= 0, (k, Z, R - 1)))),
]  # fmt: skip

FALSE = [
    Claim("income allocation without full funding", Eq(P + delta * aV, TP + Derivative(aV, t)), AGES),
    Claim("income allocation with a sign slip", Eq(P + delta * aV, TP - Derivative(aV, t)), FUNDED),
    Claim("vested allocation without its outgo", Eq(vP + delta * vV, TP + Derivative(vV, t)), FUNDED),
    Claim("average age discounted at interest", Eq(gP, exp(-delta * (r - x_net)) * gTP), (*FUNDED, Ne(delta, tau))),
    Claim("any plan grows at tau", Eq(Derivative(aV, t), tau * aV), FUNDED),
    Claim("average age is the mean", Eq(x_theta, Integral(x * m(x), (x, a, r))), (*FUNDED, theta > 0)),
    Claim("average age above the mean at any force", x_theta > Integral(x * m(x), (x, a, r)), (*FUNDED, Ne(theta, 0))),
    Claim("strict where equality is allowed", gP < gTP, (*FUNDED, delta >= tau)),
    Claim("vesting sum one term too long", Eq(1 + Sum(withdraws(k) * l(R) * lT(k) / (l(k + 1) * lT(R)), (k, Z, R)), (l(R) / l(Z)) / (lT(R) / lT(Z))), (Z < R,)),
    Claim("annuity due as immediate", Eq(Sum(v**k, (k, 0, N - 1)), (1 - v**N) / i)),
    Claim("roll forward without survivorship", Eq((level_liability(X) + pvfb(Y) / due(Y)) * (1 + i), level_liability(X + 1)), SERVICE),
    Claim("antiderivative across a pole", Eq(Integral(1 / x**2, (x, -1, 1)), -2)),
    Claim("divergent perpetuity", Eq(Integral(exp(-delta * u), (u, 0, oo)), 1 / delta), (delta < 0,)),
    Claim("root of a square", Eq(sqrt(x**2), x)),
    Claim("positive integral with unordered limits", Integral(l(x), (x, a, r)) > 0),
    Claim("bound variable captured", Eq(Integral(x * Integral(f(y), (y, 0, x)), (x, 0, n)), Integral(Integral(y * f(y), (y, 0, x)), (x, 0, n)))),
    Claim("moving limit ignored", Eq(Derivative(Integral(h(t - x), (x, 0, t)), t), Integral(Derivative(h(t - x), t), (x, 0, t)))),
    Claim("off by one part in 1e30", Eq(Integral(exp(-u), (u, 0, n)), 1 - exp(-n) + Rational(1, 10**30))),
    Claim("false only at old ages", Eq(Max(x, 115), 115), (x > 0, x < 120)),
    Claim("false only at zero force", theta**2 * n > 0),
    Claim("derivative of a kink", Eq(Integral(Derivative(Abs(x), x), (x, -1, 2)), 3)),
    Claim("equal integrals make equal integrands", Eq(m(y), m2(y)), (*FUNDED, Eq(M(r, m2), 1), a < y, y < r)),
    Claim("hypothesis used outside its range", f(r + 1) > 0, (a < r, Every(f(x) > 0, (x, a, r)))),
]  # fmt: skip

CLAIMS = TRUE + [claim._replace(holds=False) for claim in FALSE]
