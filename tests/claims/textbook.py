"""Further textbook claims on insurance, annuities, reserves and funds. The labels are model-labelled."""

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
    Rational,
    Sum,
    exp,
    log,
    oo,
    sqrt,
    symbols,
)

from symbolic_pensions import converges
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
    c,
    delta,
    f,
    g,
    h,
    i,
    j,
    k,
    l,
    m,
    n,
    p,
    r,
    s,
    t,
    tau,
    u,
    w,
    x,
    y,
)  # fmt: skip

A, B, lam, premium = symbols("A B lambda premium", positive=True)
K = symbols("K", integer=True)
v, d = 1 / (1 + i), i / (1 + i)
DECLINING = Every(Derivative(l(y), y) <= 0, (y, 0, oo))


def force(age):
    return -Derivative(l(age), age) / l(age)


def certain(term, rate=delta):
    return Integral(exp(-rate * u), (u, 0, term))


def annuity(age=x, term=n, rate=delta):
    return Integral(exp(-rate * t) * l(age + t) / l(age), (t, 0, term))


def insurance(age=x, term=n):
    return Integral(-exp(-delta * t) * Derivative(l(age + t), t) / l(age), (t, 0, term))


def endowment(age=x, term=n):
    return exp(-delta * term) * l(age + term) / l(age)


def survival(start, end):
    return exp(-Integral(m(u), (u, start, end)))


def due(age=X, term=N):
    return Sum(v**k * l(age + k) / l(age), (k, 0, term - 1))


def cover(age=X, term=N):
    return Sum(v ** (k + 1) * (l(age + k) - l(age + k + 1)) / l(age), (k, 0, term - 1))


def matures(age=X, term=N):
    return cover(age, term) + v**term * l(age + term) / l(age)


def lives(term):
    return Product(1 - f(X + j), (j, 0, term - 1))


def reserve(time):
    outgo = exp(-delta * (y - time)) * survival(time, y) * (m(y) * B - premium)
    return Integral(outgo, (y, time, n)) + exp(-delta * (n - time)) * survival(time, n)


FUND = (Every(Eq(Derivative(f(t), t), delta * f(t) + g(t)), (t, 0, n)), Eq(f(0), c))
LOAN = (Every(Eq(f(k + 1), (1 + i) * f(k) - c), (k, 0, N - 1)), Eq(f(0), A))
RATES = (Every(f(k) < 1, (k, X, X + N)),)
WHOLE_LIFE = Integral(exp(-delta * t) * l(x + t), (t, 0, oo))
DEATHS = Integral(exp(-delta * t) * Derivative(l(x + t), t), (t, 0, oo))

TRUE = [
    # Interest.
    Claim("annuity at a rate of interest", Eq(Integral(v**t, (t, 0, n)), (1 - v**n) / log(1 + i))),
    Claim("annuity at any force", Eq(delta * certain(n) + exp(-delta * n), 1)),
    Claim("annuity by cases", Eq(certain(n), Piecewise((n, Eq(delta, 0)), ((1 - exp(-delta * n)) / delta, True)))),
    Claim("increasing annuity", Eq(Integral(t * exp(-delta * t), (t, 0, n)), (certain(n) - n * exp(-delta * n)) / delta), (delta > 0,)),
    Claim("decreasing annuity", Eq(Integral((n - t) * exp(-delta * t), (t, 0, n)), Integral(certain(t), (t, 0, n)))),
    Claim("increasing annuity due", Eq(Sum((k + 1) * v**k, (k, 0, N - 1)), (Sum(v**k, (k, 0, N - 1)) - N * v**N) / d)),
    Claim("geometric at any ratio", Eq(Sum(x**k, (k, 0, N - 1)), (1 - x**N) / (1 - x)), (Ne(x, 1),)),
    Claim("growing annuity", Eq(Sum((1 + c) ** k * v ** (k + 1), (k, 0, N - 1)), (1 - ((1 + c) * v) ** N) / (i - c)), (c > -1, Ne(c, i))),
    Claim("monthly annuity", Eq(Sum(v ** (k / 12) / 12, (k, 0, 12 * N - 1)), (1 - v**N) / (12 * (1 - v ** Rational(1, 12))))),
    Claim("perpetuity due", Eq(Sum(v**k, (k, 0, oo)), 1 / d)),
    Claim("increasing perpetuity", Eq(Sum(k * v**k, (k, 1, oo)), (1 + i) / i**2)),
    Claim("second moment of a perpetuity", Eq(Integral(t**2 * exp(-delta * t), (t, 0, oo)), 2 / delta**3), (delta > 0,)),
    Claim("sum of squares", Eq(Sum(k**2, (k, 1, N)), N * (N + 1) * (2 * N + 1) / 6)),
    Claim("partial fractions", Eq(Sum(1 / (k * (k + 1)), (k, 1, N)), N / (N + 1))),
    Claim("accumulation reversed", Eq(Sum(f(k) * (1 + i) ** (N - k), (k, 1, N)), Sum(f(N - k) * (1 + i) ** k, (k, 0, N - 1)))),
    Claim("force from a rate", Eq(exp(-delta * n), v**n), (Eq(delta, log(1 + i)),)),
    Claim("rate from a force", Eq(exp(-delta * n), v**n), (Eq(exp(delta), 1 + i),)),
    Claim("stoodley accumulation", Eq(exp(Integral(1 / (1 + t), (t, 0, n))), 1 + n)),
    Claim("varying force annuity", Eq(Integral(f(t) * exp(-Integral(f(u), (u, 0, t))), (t, 0, n)), 1 - exp(-Integral(f(u), (u, 0, n))))),
    Claim("duration", Eq(Derivative(Sum(f(k) * v**k, (k, 1, N)), i), -v * Sum(k * f(k) * v**k, (k, 1, N)))),
    Claim("change of scale", Eq(Integral(f(t), (t, 0, n)), n * Integral(f(n * u), (u, 0, 1)))),
    Claim("convolution commutes", Eq(Integral(f(t - u) * g(u), (u, 0, t)), Integral(f(u) * g(t - u), (u, 0, t)))),
    Claim("swapped triangle", Eq(Integral(f(x, y), (y, 0, x), (x, 0, n)), Integral(f(x, y), (x, y, n), (y, 0, n)))),
    Claim("swapped square", Eq(Integral(f(x * y), (y, 0, a), (x, 0, n)), Integral(f(x * y), (x, 0, n), (y, 0, a)))),
    Claim("swapped sums", Eq(Sum(f(j, k), (j, 0, k), (k, 0, N)), Sum(f(j, k), (k, j, N), (j, 0, N)))),
    Claim("sum of integrals", Eq(Sum(Integral(f(k + u), (u, 0, 1)), (k, 0, N - 1)), Integral(f(t), (t, 0, N)))),
    Claim("sum inside an integral", Eq(Integral(Sum(f(k, t), (k, 1, N)), (t, 0, n)), Sum(Integral(f(k, t), (t, 0, n)), (k, 1, N)))),
    # Survival.
    Claim("survival from the force", Eq(exp(-Integral(force(y), (y, x, x + n))), l(x + n) / l(x))),
    Claim("survival from a given force", Eq(survival(x, x + n), l(x + n) / l(x)), (Every(Eq(m(y), force(y)), (y, x, x + n)),)),
    Claim("lives from their equation", Eq(l(n), l(0) * survival(0, n)), (Every(Eq(Derivative(l(y), y), -m(y) * l(y)), (y, 0, n)),)),
    Claim("deaths add up", Eq(Integral(m(y) * l(y), (y, a, r)), l(a) - l(r)), (a < r, Every(Eq(Derivative(l(y), y), -m(y) * l(y)), (y, a, r)))),
    Claim("force from the lives", Eq(force(x), m(x)), (0 <= x, x <= n, Every(Eq(l(y), A * survival(0, y)), (y, 0, n)))),
    Claim("makeham survival", Eq(exp(-Integral(A + B * c ** (x + t), (t, 0, n))), exp(-A * n - B * c**x * (c**n - 1) / log(c))), (c > 1,)),
    Claim("gompertz deaths", Eq(Integral(B * c**t * exp(-B * (c**t - 1) / log(c)), (t, 0, n)), 1 - exp(-B * (c**n - 1) / log(c))), (c > 1,)),
    Claim("weibull survival", Eq(exp(-Integral(A * t**n, (t, 0, x))), exp(-A * x ** (n + 1) / (n + 1))), (x > 0,)),
    Claim("de moivre survival", Eq(exp(-Integral(1 / (w - y), (y, x, x + n))), (w - x - n) / (w - x)), (x + n < w,)),
    Claim("de moivre expectation", Eq(Integral((1 - t / (w - x)) ** A, (t, 0, w - x)), (w - x) / (A + 1)), (x < w,)),
    Claim("constant force insurance", Eq(Integral(lam * exp(-lam * t) * exp(-delta * t), (t, 0, oo)), lam / (lam + delta)), (delta > 0,)),
    Claim("constant force nested", Eq(Integral(exp(-delta * t - Integral(lam, (u, 0, t))), (t, 0, oo)), 1 / (lam + delta)), (delta > 0,)),
    Claim("pareto expectation", Eq(Integral((1 + t) ** -3, (t, 0, oo)), Rational(1, 2))),
    Claim("uniform deaths", Eq(Integral((1 + i) ** (1 - t), (t, 0, 1)), i / log(1 + i))),
    Claim("balducci", Eq(Integral((1 - c) / (1 - (1 - t) * c), (t, 0, 1)), -(1 - c) * log(1 - c) / c), (c > 0, c < 1)),
    Claim("expectation by parts", Eq(Integral(-t * Derivative(l(x + t), t), (t, 0, w - x)) + (w - x) * l(w), Integral(l(y), (y, x, w)))),
    Claim("survival multiplies", Eq(Product(p(k), (k, X, R - 1)), Product(p(k), (k, X, Z - 1)) * Product(p(k), (k, Z, R - 1))), (X <= Z, Z <= R)),
    Claim("any product splits", Eq(Product(f(k), (k, 0, N)), f(N) * Product(f(k), (k, 0, N - 1)))),
    Claim("survival telescopes", Eq(Product(l(k + 1) / l(k), (k, X, X + N - 1)), l(X + N) / l(X))),
    Claim("everyone dies or lives", Eq(Sum(lives(k) * f(X + k), (k, 0, N - 1)), 1 - lives(N)), RATES),
    Claim("everyone dies or lives at any rates", Eq(Sum(lives(k) * f(X + k), (k, 0, N - 1)), 1 - lives(N))),
    Claim("product with a closed form", Eq(Product(1 + 1 / k, (k, 1, N)), N + 1)),
    # Insurance and reserves.
    Claim("insurance and annuity", Eq(insurance() + endowment() + delta * annuity(), 1)),
    Claim("whole life and annuity", Eq(-DEATHS / l(x), 1 - delta * WHOLE_LIFE / l(x)), (converges(WHOLE_LIFE), converges(DEATHS), Eq(Limit(exp(-delta * t) * l(x + t), t, oo), 0))),
    Claim("whole life splits", Eq(WHOLE_LIFE / l(x), annuity() + exp(-delta * n) * Integral(exp(-delta * t) * l(x + n + t), (t, 0, oo)) / l(x)), (converges(WHOLE_LIFE),)),
    Claim("whole life annuity by age", Eq(Derivative(WHOLE_LIFE, x), delta * WHOLE_LIFE - l(x)), (converges(WHOLE_LIFE), converges(DEATHS), Eq(Limit(exp(-delta * t) * l(x + t), t, oo), 0))),
    Claim("annuity by age", Eq(Derivative(annuity(x, r - x), x), (force(x) + delta) * annuity(x, r - x) - 1)),
    Claim("annuity by interest", Eq(Derivative(annuity(), delta), -Integral(annuity() - annuity(x, y), (y, 0, n)))),
    Claim("annuity as expected certain", Eq(annuity(), Integral(-certain(t) * Derivative(l(x + t), t) / l(x), (t, 0, n)) + certain(n) * l(x + n) / l(x))),
    Claim("thiele", Eq(Derivative(reserve(t), t), premium + delta * reserve(t) - m(t) * (B - reserve(t)))),
    Claim("discrete insurance and annuity", Eq(matures(), 1 - d * due())),
    Claim("insurance recursion", Eq(cover(), v * (1 - l(X + 1) / l(X)) + v * l(X + 1) / l(X) * cover(X + 1, N - 1))),
    Claim("reserve as annuity ratio", Eq(matures(X + K, N - K) - matures() / due() * due(X + K, N - K), 1 - due(X + K, N - K) / due()), (0 <= K, K <= N)),
    Claim("retrospective reserve", Eq(cover(X + K, N - K) - premium * due(X + K, N - K), (premium * due(X, K) - cover(X, K)) * l(X) / (v**K * l(X + K))), (0 <= K, K <= N, Eq(premium * due(), cover()))),
    Claim("increasing cover", Eq(Sum((k + 1) * f(k), (k, 0, N - 1)), Sum(f(j), (j, k, N - 1), (k, 0, N - 1)))),
    # Funds.
    Claim("fund solved", Eq(f(n), c * exp(delta * n) + Integral(exp(delta * (n - u)) * g(u), (u, 0, n))), FUND),
    Claim("fund solved on the way", Eq(f(x), c * exp(delta * x) + Integral(exp(delta * (x - u)) * g(u), (u, 0, x))), (*FUND, 0 <= x, x <= n)),
    Claim("fund stays solvent", f(n) > 0, (*FUND, c > 0, Every(g(t) >= 0, (t, 0, n)))),
    Claim("fund at a varying force", Eq(f(n), c * exp(Integral(g(u), (u, 0, n)))), (Every(Eq(Derivative(f(t), t), g(t) * f(t)), (t, 0, n)), Eq(f(0), c))),
    Claim("fund tends to its level", Eq(Limit(f(t), t, oo), c / A), (Every(Eq(Derivative(f(t), t), c - A * f(t)), (t, 0, oo)),)),
    Claim("loan balance", Eq(f(N), A * (1 + i) ** N - c * ((1 + i) ** N - 1) / i), LOAN),
    Claim("loan balance on the way", Eq(f(K), A * (1 + i) ** K - c * ((1 + i) ** K - 1) / i), (*LOAN, 0 <= K, K <= N)),
    Claim("reserve from its recursion", Eq(f(0) * l(0), Sum(v**k * l(k), (k, 0, N - 1))), (Every(Eq(f(k), 1 + v * l(k + 1) / l(k) * f(k + 1)), (k, 0, N - 1)), Eq(f(N), 0))),
    # Pieces.
    Claim("stop loss", Eq(Integral(Max(t - c, 0) * lam * exp(-lam * t), (t, 0, oo)), exp(-lam * c) / lam), (c > 0,)),
    Claim("limited service", Eq(Integral(Min(t, c), (t, 0, n)), c * n - c**2 / 2), (0 < c, c < n)),
    Claim("mean deviation", Eq(Integral(Abs(t - c), (t, 0, n)), (c**2 + (n - c) ** 2) / 2), (0 <= c, c <= n)),
    Claim("deferred by an indicator", Eq(Integral(Piecewise((0, t < c), (l(t), True)), (t, 0, n)), Integral(l(t), (t, Min(c, n), n))), (c > 0,)),
    Claim("put and call", Eq(Max(x - c, 0) - Max(c - x, 0), x - c)),
    Claim("capped accrual", Eq(Sum(Min(k, K), (k, 1, N)), K * N - K * (K - 1) / 2), (0 <= K, K <= N)),
    Claim("cliff vesting", Eq(Sum(Piecewise((0, k < Z), (f(k), True)), (k, Y, R)), Sum(f(k), (k, Z, R))), (Y <= Z, Z <= R)),
    Claim("two forces in turn", Eq(exp(-Integral(Piecewise((A, t < c), (B, True)), (t, 0, n))), exp(-A * c - B * (n - c))), (0 < c, c < n)),
    Claim("retirement age as a jump", Eq(Derivative(Integral(Piecewise((l(t), t >= r), (0, True)), (t, 0, 100)), r), -l(r)), (0 < r, r < 100)),
    # Limits.
    Claim("annuity at no interest", Eq(Limit((1 - v**n) / i, i, 0), n)),
    Claim("increasing annuity at no interest", Eq(Limit(((1 - exp(-delta * n)) / delta - n * exp(-delta * n)) / delta, delta, 0), n**2 / 2)),
    Claim("continuous compounding", Eq(Limit((1 + delta / x) ** (x * n), x, oo), exp(delta * n))),
    Claim("nominal rate to force", Eq(Limit(N * ((1 + i) ** (1 / N) - 1), N, oo), log(1 + i))),
    Claim("annuity to perpetuity", Eq(Limit((1 - v**n) / i, n, oo), 1 / i)),
    Claim("sum to perpetuity", Eq(Limit(Sum(v**k, (k, 1, N)), N, oo), 1 / i)),
    Claim("force as a limit", Eq(Limit((1 - l(x + t) / l(x)) / t, t, 0), force(x))),
    Claim("average over a short time", Eq(Limit(Integral(f(y), (y, x, x + t)) / t, t, 0), f(x))),
    Claim("duration of a long bond", Eq(Limit((1 + i) / i - n / ((1 + i) ** n - 1), n, oo), (1 + i) / i)),
    Claim("funded ratio tends to one", Eq(Limit((A * exp(tau * t) - c * exp(delta * t)) / (A * exp(tau * t) + B), t, oo), 1), (tau > delta, tau > 0)),
    Claim("ratio of lines", Eq(Limit((A * t + 1) / (A * t + 2), t, oo), 1)),
    Claim("unbounded growth", Eq(Limit(A * exp(delta * t), t, oo), oo), (delta > 0,)),
    Claim("gompertz lives run out", Eq(Limit(exp(-A * t - B * (c**t - 1)), t, oo), 0), (c > 1,)),
    # Inequalities.
    Claim("discount below force below interest", (d < log(1 + i)) & (log(1 + i) < i)),
    Claim("annuity below its term", (1 - exp(-delta * n)) / delta < n, (delta > 0,)),
    Claim("annuity due below its term", Sum(v**k, (k, 0, N - 1)) <= N),
    Claim("bernoulli", (1 + i) ** N >= 1 + N * i),
    Claim("simple beats compound within a year", (1 + i) ** t < 1 + i * t, (0 < t, t < 1)),
    Claim("second order growth", exp(n) > 1 + n + n**2 / 2),
    Claim("life annuity below certain", annuity() <= certain(n), (x >= 0, DECLINING)),
    Claim("insurance is not negative", insurance() >= 0, (x >= 0, DECLINING)),
    Claim("insurance below one", insurance() + endowment() < 1, (delta > 0,)),
    Claim("annuity falls with interest", Derivative(annuity(), delta) < 0),
    Claim("annuity is convex in interest", Derivative(annuity(), delta, 2) > 0),
    Claim("longer annuities cost more", annuity() < annuity(x, n + A)),
    Claim("heavier mortality", survival(0, n) <= exp(-A * n), (Every(m(t) >= A, (t, 0, n)),)),
    Claim("heavier mortality, cheaper annuity", Integral(survival(0, t), (t, 0, n)) >= Integral(exp(-Integral(h(u), (u, 0, t))), (t, 0, n)), (Every(m(t) <= h(t), (t, 0, n)),)),
    Claim("jensen for insurance", Integral(exp(-delta * t) * m(t), (t, 0, n)) >= exp(-delta * Integral(t * m(t), (t, 0, n))), (Eq(Integral(m(t), (t, 0, n)), 1),)),
    Claim("jensen for a sum", Sum(v**k * m(k), (k, 0, N)) >= v ** Sum(k * m(k), (k, 0, N)), (Eq(Sum(m(k), (k, 0, N)), 1),)),
    Claim("variance is not negative", Integral(f(t) ** 2 * m(t), (t, 0, n)) >= Integral(f(t) * m(t), (t, 0, n)) ** 2, (Eq(Integral(m(t), (t, 0, n)), 1),)),
    Claim("mean within the range", Integral(t * m(t), (t, a, r)) < r, (a < r, Eq(Integral(m(t), (t, a, r)), 1))),
    Claim("career average below final pay", Sum(s(k), (k, Y, R - 1)) <= (R - Y) * s(R), (Y < R, Every(s(k + 1) >= s(k), (k, Y, R - 1)))),
    Claim("survival is a probability", Product(p(k), (k, X, R)) <= 1, (X <= R, Every(p(k) <= 1, (k, X, R)))),
    Claim("falling density has an early mean", Integral(x * m(x), (x, a, r)) < (a + r) / 2 * Integral(m(x), (x, a, r)), (a < r, Every(Derivative(m(x), x) < 0, (x, a, r)))),
    Claim("means", sqrt(A * B) <= (A + B) / 2),
    Claim("a number", n * exp(-Rational(1, 2)) < Rational(61, 100) * n * (1 + i)),
]  # fmt: skip

FALSE = [
    Claim("increasing annuity with a sign slip", Eq(Integral(t * exp(-delta * t), (t, 0, n)), (certain(n) + n * exp(-delta * n)) / delta), (delta > 0,)),
    Claim("insurance and annuity without the endowment", Eq(insurance() + delta * annuity(), 1)),
    Claim("thiele without the reserve released", Eq(Derivative(reserve(t), t), premium + delta * reserve(t) - m(t) * B)),
    Claim("insurance and annuity at interest", Eq(matures(), 1 - i * due())),
    Claim("swapped triangle with old limits", Eq(Integral(f(x) * g(y), (y, 0, x), (x, 0, n)), Integral(f(x) * g(y), (x, 0, y), (y, 0, n)))),
    Claim("fund beyond its equation", Eq(f(2 * n), c * exp(2 * delta * n) + Integral(exp(delta * (2 * n - u)) * g(u), (u, 0, 2 * n))), FUND),
    Claim("loan a year too long", Eq(f(N), A * (1 + i) ** N - c * ((1 + i) ** (N + 1) - 1) / i), LOAN),
    Claim("life annuity below certain for any l", annuity() <= certain(n)),
    Claim("jensen reversed", Integral(exp(-delta * t) * m(t), (t, 0, n)) <= exp(-delta * Integral(t * m(t), (t, 0, n))), (Eq(Integral(m(t), (t, 0, n)), 1),)),
    Claim("strict at a term of one", Sum(v**k, (k, 0, N - 1)) < N),
    Claim("limited service past the term", Eq(Integral(Min(t, c), (t, 0, n)), c * n - c**2 / 2), (0 < c,)),
    Claim("ratio of lines at any slope", Eq(Limit((a * t + 1) / (a * t + 2), t, oo), 1)),
]  # fmt: skip

CLAIMS = TRUE + [claim._replace(holds=False) for claim in FALSE]
