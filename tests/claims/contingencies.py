"""Claims on two lives, several decrements, premiums, reserves and funds. The labels are model-labelled."""

from sympy import (
    Abs,
    Derivative,
    Integral,
    Limit,
    Max,
    Min,
    Ne,
    Piecewise,
    Product,
    Sum,
    exp,
    floor,
    log,
    oo,
    sqrt,
)

from symbolic_pensions import converges
from tests.claims.textbook import (
    DECLINING,
    FUND,
    A,
    B,
    K,
    annuity,
    certain,
    cover,
    d,
    due,
    endowment,
    force,
    insurance,
    lam,
    matures,
    premium,
    survival,
    v,
)  # fmt: skip
from tests.claims.vocabulary import (
    Claim,
    Eq,
    Every,
    N,
    X,
    Y,
    a,
    c,
    delta,
    f,
    g,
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
)  # fmt: skip


def alive(time, age=x, table=l):
    return table(age + time) / table(age)


def paid(rate, term=n):
    return Integral(exp(-delta * t) * rate, (t, 0, term))


def fails(chance):
    return -Derivative(chance, t)


def endowment_insurance(age=x, term=n):
    return insurance(age, term) + endowment(age, term)


def level_reserve(time):
    return endowment_insurance(x + time, n - time) - endowment_insurance() / annuity() * annuity(
        x + time, n - time
    )


def yearly_reserve(year):
    return matures(X + year, N - year) - matures() / due() * due(X + year, N - year)


def commutation(age):
    return Sum(v**k * l(k), (k, age, Y))


def expectation(age):
    return Integral(l(y) / l(age), (y, age, w))


def accumulated(time):
    return exp(Integral(g(u), (u, 0, time)))


first, second = alive(t), alive(t, y, lT)
both, either = first * second, first + second - first * second
staying = exp(-Integral(m(u) + m2(u), (u, 0, t)))
price = Sum(h(k) * exp(-delta * k), (k, 1, N))
mean_time = Integral(t * m(t), (t, 0, n))
MASS = Eq(Integral(m(t), (t, 0, n)), 1)
FALLING = Every(l(k + 1) <= l(k), (k, X, X + N))
THIELE = Every(Eq(Derivative(f(t), t), (delta + m(t)) * f(t) + premium - B * m(t)), (t, 0, n))
FACKLER = Every(
    Eq((f(k) + premium) * (1 + i), 1 - l(k + 1) / l(k) + l(k + 1) / l(k) * f(k + 1)), (k, 0, N - 1)
)
FOR_LIFE = Sum(v**k * l(X + k), (k, 0, oo))

TRUE = [
    # Two lives and several decrements.
    Claim("last survivor annuity", Eq(paid(either), paid(first) + paid(second) - paid(both))),
    Claim("joint life insurance", Eq(paid(fails(both)), 1 - delta * paid(both) - exp(-delta * n) * alive(n) * alive(n, y, lT))),
    Claim("contingent deaths add up", Eq(Integral(fails(first) * second + first * fails(second), (t, 0, n)), 1 - alive(n) * alive(n, y, lT))),
    Claim("reversionary annuity by the first death", Eq(paid(second * (1 - first)), Integral(fails(first) * Integral(exp(-delta * u) * alive(u, y, lT), (u, t, n)), (t, 0, n)))),
    Claim("joint life below single", paid(both) <= paid(second), (x >= 0, DECLINING)),
    Claim("decrements exhaust the group", Eq(Integral(staying * m(t), (t, 0, n)) + Integral(staying * m2(t), (t, 0, n)), 1 - staying.subs(t, n))),
    Claim("dependent rate below independent", Integral(staying * m(t), (t, 0, n)) <= 1 - survival(0, n)),
    Claim("proportional forces", Eq(Integral(exp(-Integral((1 + A) * m(u), (u, 0, t))) * m(t), (t, 0, n)), (1 - survival(0, n) ** (1 + A)) / (1 + A))),
    Claim("rated life", Eq(exp(-Integral(A * force(y), (y, x, x + n))), alive(n) ** A)),
    Claim("extra force is extra interest", Eq(paid(exp(-Integral(force(y) + c, (y, x, x + t)))), annuity(x, n, delta + c))),
    Claim("uniform in each single table", Eq(Integral((1 - t * a) * (1 - t * r) * c, (t, 0, 1)), c * (1 - (a + r) / 2 + a * r / 3))),
    Claim("gompertz equivalent age", Eq(exp(-Integral(B * c ** (x + t) + B * c ** (y + t), (t, 0, n))), exp(-Integral(B * c ** (w + t), (t, 0, n)))), (c > 1, Eq(c**w, c**x + c**y))),
    Claim("sickness probability", Eq(Integral(exp(-A * u) * A * exp(-B * (n - u)), (u, 0, n)), A * (exp(-B * n) - exp(-A * n)) / (A - B)), (Ne(A, B),)),
    # Expectation of life.
    Claim("expectation by age", Eq(Derivative(expectation(x), x), force(x) * expectation(x) - 1)),
    Claim("expected age at death rises", Derivative(x + expectation(x), x) >= 0, (0 <= x, x <= w, DECLINING)),
    Claim("second moment of the lifetime", Eq(Integral(t**2 * fails(first), (t, 0, n)) + n**2 * alive(n), 2 * Integral(t * first, (t, 0, n)))),
    Claim("curtate expectation", Eq(Sum(k * (l(X + k) - l(X + k + 1)), (k, 0, N - 1)) + N * l(X + N), Sum(l(X + k), (k, 1, N)))),
    Claim("curtate second moment", Eq(Sum(k**2 * (l(k) - l(k + 1)), (k, 0, N - 1)) + N**2 * l(N), Sum((2 * k - 1) * l(k), (k, 1, N)))),
    Claim("complete above curtate", Integral(l(t), (t, 0, N)) >= Sum(l(k), (k, 1, N)), (DECLINING,)),
    Claim("a year lived is at most the survivors", Integral(l(x + t), (t, 0, 1)) <= l(x), (x >= 0, DECLINING)),
    Claim("uniform deaths add half a year", Eq(Sum(Integral((1 - t) * l(k) + t * l(k + 1), (t, 0, 1)), (k, 0, N - 1)), Sum(l(k), (k, 1, N)) + (l(0) - l(N)) / 2)),
    Claim("stationary population", Eq(Integral(Integral(l(y), (y, x, w)), (x, a, w)), Integral((y - a) * l(y), (y, a, w)))),
    Claim("de moivre variance", Eq(Integral((t - (w - x) / 2) ** 2 / (w - x), (t, 0, w - x)), (w - x) ** 2 / 12), (x < w,)),
    Claim("de moivre annuity", Eq(paid(1 - t / n), (n - certain(n)) / (delta * n)), (Ne(delta, 0),)),
    Claim("central rate at a constant force", Eq((1 - exp(-lam)) / Integral(exp(-lam * t), (t, 0, 1)), lam)),
    # Insurance.
    Claim("increasing insurance", Eq(paid(t * fails(first)), annuity() - delta * paid(t * first) - n * endowment())),
    Claim("decreasing insurance", Eq(paid((n - t) * fails(first)), Integral(insurance(x, y), (y, 0, n)))),
    Claim("insurance by age", Eq(Derivative(insurance(x, r - x), x), (delta + force(x)) * insurance(x, r - x) - force(x))),
    Claim("variance of an annuity", Eq(Integral(certain(t) ** 2 * fails(first), (t, 0, n)) + certain(n) ** 2 * alive(n), 2 * (annuity() - annuity(x, n, 2 * delta)) / delta), (delta > 0,)),
    Claim("second moment below the first", Integral(exp(-2 * delta * t) * fails(first), (t, 0, n)) <= insurance(), (delta > 0, x >= 0, DECLINING)),
    Claim("insurance above its last discount", endowment_insurance() >= exp(-delta * n), (delta > 0, x >= 0, DECLINING)),
    Claim("insurance at no interest", Eq(Limit(insurance(), delta, 0), 1 - alive(n))),
    Claim("cover from annuities", Eq(cover(), v * due() - Sum(v**k * l(X + k) / l(X), (k, 1, N)))),
    Claim("yearly increasing cover", Eq(Sum((k + 1) * v ** (k + 1) * (l(k) - l(k + 1)), (k, 0, N - 1)), Sum(v**k * l(k), (k, 0, N - 1)) - d * Sum((k + 1) * v**k * l(k), (k, 0, N - 1)) - N * v**N * l(N))),
    Claim("annuity due as expected certain", Eq(due(), Sum(Sum(v**j, (j, 0, k)) * (l(X + k) - l(X + k + 1)) / l(X), (k, 0, N - 1)) + Sum(v**j, (j, 0, N - 1)) * l(X + N) / l(X))),
    Claim("claims at once under uniform deaths", Eq(Sum(Integral(v ** (k + t) * (l(X + k) - l(X + k + 1)) / l(X), (t, 0, 1)), (k, 0, N - 1)), i / log(1 + i) * cover())),
    Claim("commutation functions", Eq(Sum(v ** (k + 1) * (l(k) - l(k + 1)), (k, X, Y)), v**X * l(X) - d * commutation(X) - v ** (Y + 1) * l(Y + 1)), (X <= Y,)),
    Claim("second summation", Eq(Sum(commutation(j), (j, X, Y)), Sum((k - X + 1) * v**k * l(k), (k, X, Y))), (X <= Y,)),
    Claim("whole life annuity recursion", Eq(FOR_LIFE, l(X) + v * Sum(v**k * l(X + 1 + k), (k, 0, oo))), (converges(FOR_LIFE),)),
    Claim("geometric lifetime", Eq(Sum(v ** (k + 1) * c**k * (1 - c), (k, 0, oo)), (1 - c) / (1 - c + i)), (0 < c, c < 1)),
    Claim("deferred cover at a constant force", Eq(Integral(t * lam * exp(-(lam + delta) * t), (t, n, oo)), lam * exp(-(lam + delta) * n) * (n / (lam + delta) + 1 / (lam + delta) ** 2)), (delta > 0,)),
    Claim("term cover below one", cover() < 1, (FALLING,)),
    Claim("life annuity due below certain", due() <= Sum(v**k, (k, 0, N - 1)), (FALLING,)),
    Claim("annuity due is at least one", due() >= 1),
    # Premiums and reserves.
    Claim("premium from the annuity", Eq(endowment_insurance() / annuity(), 1 / annuity() - delta)),
    Claim("continuous reserve as annuity ratio", Eq(level_reserve(y), 1 - annuity(x + y, n - y) / annuity()), (0 <= y, y <= n)),
    Claim("paid up formula", Eq(level_reserve(y), (endowment_insurance(x + y, n - y) - endowment_insurance()) / (1 - endowment_insurance())), (0 <= y, y <= n, delta > 0)),
    Claim("thiele for a level premium", Eq(Derivative(level_reserve(y), y), endowment_insurance() / annuity() + delta * level_reserve(y) + Derivative(l(x + y), y) / l(x + y) * (1 - level_reserve(y))), (0 <= y, y <= n)),
    Claim("savings and risk premium", Eq(matures() / due(), v * yearly_reserve(K + 1) - yearly_reserve(K) + v * (1 - l(X + K + 1) / l(X + K)) * (1 - yearly_reserve(K + 1))), (0 <= K, K < N)),
    Claim("reserve is below the benefit", yearly_reserve(K) < 1, (0 <= K, K < N)),
    Claim("gross premium", Eq(premium, (matures() + A + B * due()) / ((1 - c) * due())), (c < 1, Eq(premium * due(), matures() + A + B * due() + c * premium * due()))),
    Claim("thiele solved backwards", Eq(f(0), Integral(exp(-delta * t) * survival(0, t) * (B * m(t) - premium), (t, 0, n))), (THIELE, Eq(f(n), 0))),
    Claim("thiele solved forwards", Eq(f(n) * exp(-delta * n) * survival(0, n), Integral(exp(-delta * t) * survival(0, t) * (premium - B * m(t)), (t, 0, n))), (THIELE, Eq(f(0), 0))),
    Claim("fackler accumulated", Eq(f(N) * v**N * l(N), Sum(premium * v**k * l(k) - v ** (k + 1) * (l(k) - l(k + 1)), (k, 0, N - 1))), (FACKLER, Eq(f(0), 0))),
    Claim("premium for a short term", Eq(Limit(insurance() / annuity(), n, 0), force(x))),
    Claim("premium between the forces", Integral(exp(-delta * t) * survival(0, t) * m(t), (t, 0, n)) / paid(survival(0, t)) <= m(n), (Every(Derivative(m(t), t) >= 0, (t, 0, n)),)),
    # Funds and interest.
    Claim("fund at a varying force with deposits", Eq(f(n), accumulated(n) * (f(0) + Integral(h(t) / accumulated(t), (t, 0, n)))), (Every(Eq(Derivative(f(t), t), g(t) * f(t) + h(t)), (t, 0, n)),)),
    Claim("interest earned by a fund", Eq(delta * Integral(f(t), (t, 0, n)), f(n) - c - Integral(g(t), (t, 0, n))), FUND),
    Claim("fund at varying rates", Eq(f(N), f(0) * Product(1 + h(k), (k, 0, N - 1))), (Every(Eq(f(k + 1), (1 + h(k)) * f(k)), (k, 0, N - 1)),)),
    Claim("deposits at varying rates", Eq(f(N), Sum(g(j) * Product(1 + h(k), (k, j, N - 1)), (j, 0, N - 1))), (Every(Eq(f(k + 1), (1 + h(k)) * (f(k) + g(k))), (k, 0, N - 1)), Eq(f(0), 0))),
    Claim("an unfunded liability grows without bound", Eq(Limit(f(t), t, oo), oo), (Every(Eq(f(t), c + A * exp(-tau * t)), (t, 0, oo)), tau < 0)),
    Claim("spread losses die out", Eq(Limit(f(N), N, oo), 0), (0 < c, c < 1, Every(Eq(f(k + 1), c * f(k)), (k, 0, oo)))),
    Claim("pay as you go against funding", Eq(Limit(Integral(exp(delta * (t - u) + tau * u), (u, 0, t)) / exp(tau * t), t, oo), 1 / (tau - delta)), (tau > delta,)),
    Claim("sinking fund", Eq(1 / Sum(v**k, (k, 1, N)), i + 1 / Sum((1 + i) ** k, (k, 0, N - 1)))),
    Claim("bond premium", Eq(c * Sum(v**k, (k, 1, N)) + v**N, 1 + (c - i) * Sum(v**k, (k, 1, N)))),
    Claim("principal is repaid", Eq(Sum(1 - i * Sum(v**j, (j, 1, N - k)), (k, 0, N - 1)), Sum(v**k, (k, 1, N)))),
    Claim("months within years", Eq(Sum(Sum(v ** (k + j / K), (j, 0, K - 1)), (k, 0, N - 1)), (1 - v**N) / (1 - v ** (1 / K))), (K > 0,)),
    Claim("frequent payments tend to continuous", Eq(Limit((1 - v**n) / (N * (1 - v ** (1 / N))), N, oo), (1 - v**n) / log(1 + i))),
    Claim("duration within the term", -Derivative(price, delta) / price <= N),
    Claim("price is convex", Derivative(price, delta, 2) > 0),
    Claim("price above its tangent", price >= Sum(h(k) * (1 - delta * k), (k, 1, N))),
    Claim("annuity certain is concave", certain(2 * n) < 2 * certain(n), (delta > 0,)),
    Claim("annuity to the expected lifetime", Integral(certain(t) * m(t), (t, 0, n)) <= certain(mean_time), (delta > 0, MASS)),
    Claim("exponential premium above the mean", log(Integral(exp(A * f(t)) * m(t), (t, 0, n))) / A >= Integral(f(t) * m(t), (t, 0, n)), (MASS,)),
    Claim("geometric return below arithmetic", Sum(log(h(k)), (k, 1, N)) / N <= log(Sum(h(k), (k, 1, N)) / N)),
    Claim("survival above one less the rates", Product(1 - f(k), (k, 1, N)) >= 1 - Sum(f(k), (k, 1, N)), (Every(f(k) >= 0, (k, 1, N)), Every(f(k) <= 1, (k, 1, N)))),
    Claim("survival below its exponential", Product(p(k), (k, 1, N)) <= exp(-Sum(1 - p(k), (k, 1, N)))),
    Claim("rate below the force", 1 - survival(0, 1) < Integral(m(u), (u, 0, 1))),
    Claim("nominal rate below effective", 2 * (sqrt(1 + i) - 1) < i),
    Claim("nominal rates fall", N * ((1 + i) ** (1 / N) - 1) > log(1 + i)),
    # Infinite ranges, and facts that need a derivative.
    Claim("gompertz lives all die", Eq(Integral(B * c**t * exp(-B * (c**t - 1) / log(c)), (t, 0, oo)), 1), (c > 1,)),
    Claim("weibull lives all die", Eq(Integral(2 * A * t * exp(-A * t**2), (t, 0, oo)), 1)),
    Claim("any lives all die", Eq(Integral(-Derivative(l(y), y), (y, 0, oo)), l(0)), (DECLINING, Eq(Limit(l(y), y, oo), 0))),
    Claim("pareto expectation at any shape", Eq(Integral((B / (B + t))**A, (t, 0, oo)), B / (A - 1)), (A > 1,)),
    Claim("tail of a tail", Eq(Integral(Integral(exp(-lam * y), (y, t, oo)) * exp(-delta * t), (t, 0, oo)), 1 / (lam * (lam + delta))), (delta > 0,)),
    Claim("a spread fund tends to its level", Eq(Limit(f(N), N, oo), A / (1 - c)), (0 < c, c < 1, Every(Eq(f(k + 1), c * f(k) + A), (k, 0, oo)))),
    Claim("a fund that earns at most the force", f(n) <= f(0) * exp(delta * n), (Every(Derivative(f(t), t) <= delta * f(t), (t, 0, n)),)),
    Claim("life annuity below a perpetuity", annuity() < 1 / delta, (delta > 0, x >= 0, DECLINING)),
    Claim("markov's inequality", Integral(m(t), (t, c, n)) <= mean_time / c, (0 < c, c < n)),
    Claim("the force from exponential survival", Eq(m(c), A), (0 < c, c < n, Every(Eq(survival(0, t), exp(-A * t)), (t, 0, n)))),
    # Pieces.
    Claim("certain and life", Eq(paid(Piecewise((1, t <= c), (first, True))), certain(c) + endowment(x, c) * annuity(x + c, n - c)), (0 < c, c < n)),
    Claim("limited and excess loss", Eq(Integral(Min(t, c) * m(t), (t, 0, n)) + Integral(Max(t - c, 0) * m(t), (t, 0, n)), mean_time)),
    Claim("stop loss from survival", Eq(Integral(Max(t - c, 0) * fails(l(t)), (t, 0, w)), Integral(l(t) - l(w), (t, c, w))), (0 <= c, c <= w)),
    Claim("stop loss by retention", Eq(Derivative(Integral(Max(t - c, 0) * m(t), (t, 0, n)), c), -Integral(m(t), (t, c, n))), (0 < c, c < n)),
    Claim("stop loss above its mean", Integral(Max(t - c, 0) * m(t), (t, 0, n)) >= Max(mean_time - c, 0), (MASS,)),
    Claim("triangle inequality", Abs(paid(f(t))) <= paid(Abs(f(t)))),
    Claim("capped salary", Sum(Min(s(k), c), (k, 1, N)) <= N * c),
    Claim("salary by whole years", Eq(Integral(s(floor(t)), (t, 0, N)), Sum(s(k), (k, 0, N - 1)))),
]  # fmt: skip

FALSE = [
    Claim("last survivor without the overlap", Eq(paid(either), paid(first) + paid(second))),
    Claim("dependent rate equals independent", Eq(Integral(staying * m(t), (t, 0, n)), 1 - survival(0, n))),
    Claim("expectation falls with age", Derivative(expectation(x), x) < 0, (0 <= x, x < w, DECLINING)),
    Claim("second moment is the square", Eq(Integral(exp(-2 * delta * t) * fails(first), (t, 0, n)), insurance() ** 2)),
    Claim("annuity to the expected lifetime is exact", Eq(Integral(certain(t) * m(t), (t, 0, n)), certain(mean_time)), (delta > 0, MASS)),
    Claim("reserve is never negative", yearly_reserve(K) >= 0, (0 <= K, K < N, FALLING)),
    Claim("thiele without survival", Eq(f(0), paid(B * m(t) - premium)), (THIELE, Eq(f(n), 0))),
    Claim("fackler a year short", Eq(f(N) * v**N * l(N), Sum(premium * v**k * l(k) - v ** (k + 1) * (l(k) - l(k + 1)), (k, 1, N - 1))), (FACKLER, Eq(f(0), 0))),
    Claim("spread losses die out at any share", Eq(Limit(f(N), N, oo), 0), (0 < c, c <= 1, Every(Eq(f(k + 1), c * f(k)), (k, 0, oo)))),
    Claim("duration strictly within the term", -Derivative(price, delta) / price < N),
    Claim("nominal rates fall strictly", N * ((1 + i) ** (1 / N) - 1) < i),
    Claim("annuity certain is concave at any force", certain(2 * n) < 2 * certain(n), (Ne(delta, 0),)),
    Claim("premium below the last force", Integral(exp(-delta * t) * survival(0, t) * m(t), (t, 0, n)) / paid(survival(0, t)) <= m(n)),
    Claim("price falls at any cash flow", Derivative(Sum(f(k) * exp(-theta * k), (k, 1, N)), theta) <= 0, (Sum(f(k), (k, 1, N)) > 0,)),
]  # fmt: skip

CLAIMS = TRUE + [claim._replace(holds=False) for claim in FALSE]
