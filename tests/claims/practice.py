"""True claims of the kinds that textbooks and papers make, each with its hypotheses. They are model-labelled."""

# fmt: off

FALLING = ("positive(l)", "forall(l'(y) <= 0, y)")
# A table that ends at a whole age omega, and one that ends at any age psi.
ENDED = ("i > 0", "integer(omega, x)", "forall(l(y) > 0, y, 0, omega - 1)", "forall(l(y) = 0, y, omega, oo)", "forall(l'(y) <= 0, y)", "x >= 0", "x < omega")
CLOSED = ("i > 0", "forall(y >= psi or l(y) > 0, y)", "forall(l(y) = 0, y, psi, oo)", "forall(l'(y) <= 0, y)")
FINITE_MEAN = ("forall(l'(y) <= 0, y)", "nonnegative(l)", "l(x) > 0", "converges(integral(l(y), y, 0, oo))")
MTHLY = ("integer(m)", "m > 0")
TERM = ("integer(n)", "n >= 1")
I_M, D_M, D = "(m*((1 + i)^(1/m) - 1))", "(m*(1 - (1 + i)^(-1/m)))", "(i/(1 + i))"


def due(x="x", n="oo", m="1"):
    return f"(sum((1 + i)^(-k/{m})*l({x} + k/{m})/l({x}), k, 0, {_last(n, m)})/{m})"


def immediate(x="x", n="oo", m="1"):
    return f"(sum((1 + i)^(-(k + 1)/{m})*l({x} + (k + 1)/{m})/l({x}), k, 0, {_last(n, m)})/{m})"


def cover(x="x", n="oo", m="1"):
    return f"sum((1 + i)^(-(k + 1)/{m})*(l({x} + k/{m}) - l({x} + (k + 1)/{m}))/l({x}), k, 0, {_last(n, m)})"


def _last(n, m):
    return "oo" if n == "oo" else f"{m}*({n}) - 1"


def annuity(x="x", n="oo", v="(1 + i)^(-s)"):
    return f"integral({v}*l({x} + s)/l({x}), s, 0, {n})"


def at_death(x="x", n="oo", v="(1 + i)^(-s)"):
    return f"(-integral({v}*l'({x} + s), s, 0, {n})/l({x}))"


def endowment(x="x", n="n"):
    return f"((1 + i)^(-({n}))*l({x} + {n})/l({x}))"


def binomial_sum(term):
    return f"sum(product((n - j)/j, j, 1, k)*p^k*(1 - p)^(n - 1 - k)*{term}, k, 0, n - 1)"


V = "exp(-delta*s)"
LEFT = "omega - x"
TWO_STATES = ("forall(p0'(s) = -a*p0(s) + b*p1(s), s, 0, oo)", "forall(p1'(s) = a*p0(s) - b*p1(s), s, 0, oo)", "p0(0) = 1", "p1(0) = 0", "a > 0", "b > 0", "t >= 0")
SICKNESS = ("forall(p0'(s) = -(sigma(s) + mu(s))*p0(s), s, 0, oo)", "forall(p1'(s) = sigma(s)*p0(s) - nu(s)*p1(s), s, 0, oo)", "p0(0) = 1", "p1(0) = 0", "t >= 0")
RECOVERY = ("forall(p0'(s) = -(sigma(s) + mu(s))*p0(s) + rho(s)*p1(s), s, 0, n)", "forall(p1'(s) = sigma(s)*p0(s) - (nu(s) + rho(s))*p1(s), s, 0, n)", "p0(0) = 1", "p1(0) = 0", "n > 0")
THIELE = ("forall(V0'(s) = r*V0(s) + P - mu(s)*(S - V0(s)) - sigma(s)*(V1(s) - V0(s)), s, 0, n)", "forall(V1'(s) = r*V1(s) - B - nu(s)*(S - V1(s)) - rho(s)*(V0(s) - V1(s)), s, 0, n)", "V0(n) = 0", "V1(n) = 0")
FACKLER = ("i > 0", "positive(l)", *TERM, "forall((V(k) + P(k))*(1 + i) = (1 - l(x + k + 1)/l(x + k))*b(k + 1) + l(x + k + 1)/l(x + k)*V(k + 1), k, 0, n - 1)")
SPREAD = ("i > 0", "integer(k, n)", "forall(F(k + 1) = (1 + i)*(F(k) + NC + K*(AL - F(k)) - B), k, 0, oo)", "AL = (1 + i)*(AL + NC - B)")
PRICE = "sum(c(k)*exp(-delta*T(k)), k, 1, n)"

TRUE = {
    # Whole life.
    "shift by a real age": ("sum(l(x + k + 1), k, 0, oo) = sum(l(x + k), k, 1, oo)", "converges(sum(l(x + k), k, 0, oo))"),
    "all die": ("sum(l(k) - l(k + 1), k, 0, oo) = l(0)", "converges(sum(l(k), k, 0, oo))"),
    "all die, as the table tends to 0": ("sum(l(x + k) - l(x + k + 1), k, 0, oo) = l(x)", *FALLING, "limit(l(y), y, oo) = 0"),
    "slope of the years lived": ("diff(integral(l(x + s), s, 0, oo), x) = -l(x)", "converges(integral(l(y), y, 0, oo))"),
    "slope of the expectation": ("diff(integral(l(x + s)/l(x), s, 0, oo), x) = -l'(x)/l(x)*integral(l(x + s)/l(x), s, 0, oo) - 1", *FINITE_MEAN),
    "slope of the annuity in age": (f"diff({annuity(v=V)}, x) = (delta - l'(x)/l(x))*{annuity(v=V)} - 1", *FALLING, "delta > 0"),
    "slope of the annuity in age, on a table": (f"diff({annuity(v=V)}, x) = (delta - l'(x)/l(x))*{annuity(v=V)} - 1", "life_table(l)", "l(x) > 0", "smooth_at(l, x)", "delta > 0"),
    "slope of the insurance in age": (f"diff({at_death(v=V)}, x) = (delta - l'(x)/l(x))*{at_death(v=V)} + l'(x)/l(x)", *FALLING, "delta > 0"),
    "slope of the annuity in the force": (f"diff({annuity(v=V)}, delta) = -{annuity(v='s*' + V)}", *FALLING, "delta > 0"),
    "slope of the annuity in interest": (f"diff({due()}, i) = -sum(k*(1 + i)^(-k)*l(x + k)/l(x), k, 0, oo)/(1 + i)", *FALLING, "i > 0"),
    "annuity falls with interest": (f"diff({due()}, i) < 0", *FALLING, "i > 0"),
    "slope of the insurance in age, on a table": (f"diff({at_death(v=V)}, x) = (delta - l'(x)/l(x))*{at_death(v=V)} + l'(x)/l(x)", "life_table(l)", "l(x) > 0", "smooth_at(l, x)", "delta > 0"),
    "joint insurance from annuity": ("-integral(exp(-delta*s)*diff(l(x + s)*l(y + s), s), s, 0, oo) = l(x)*l(y) - delta*integral(exp(-delta*s)*l(x + s)*l(y + s), s, 0, oo)", "life_table(l)", "delta > 0"),
    "expected annuity certain": ("-integral(integral(exp(-delta*u), u, 0, s)*l'(x + s), s, 0, oo) = integral(exp(-delta*s)*l(x + s), s, 0, oo)", "life_table(l)", "delta > 0"),
    "continuous insurance from annuity": (f"{at_death(v=V)} = 1 - delta*{annuity(v=V)}", *FALLING, "delta > 0"),
    "second moment from annuity": (f"{at_death(v='exp(-2*delta*s)')} = 1 - 2*delta*{annuity(v='exp(-2*delta*s)')}", "positive(l)", "forall(l'(y) <= 0, y)", "delta > 0", "converges(integral(l(y), y, 0, oo))"),
    "increasing insurance, continuous": (f"{at_death(v='s*' + V)} = {annuity(v=V)} - delta*{annuity(v='s*' + V)}", *FALLING, "delta > 0"),
    "annuity by the time of death": (f"{at_death(v='(1 - exp(-delta*s))/delta')} = {annuity(v=V)}", *FALLING, "delta > 0", "limit(l(y), y, oo) = 0"),
    "annuity recursion": (f"{due()} = 1 + l(x + 1)/l(x)*{due('x + 1')}/(1 + i)", *FALLING, "i > 0"),
    "insurance recursion": (f"{cover()} = (1 - l(x + 1)/l(x))/(1 + i) + l(x + 1)/l(x)*{cover('x + 1')}/(1 + i)", *FALLING, "i > 0"),
    "due from immediate": (f"{due()} = 1 + {immediate()}", "i > 0", "positive(l)", "converges(sum((1 + i)^(-k)*l(x + k), k, 0, oo))"),
    "term and deferred": (f"{due()} = {due(n='n')} + {endowment()}*{due('x + n')}", *FALLING, "i > 0", *TERM),
    "insurance below one": (f"{cover()} < 1", *FALLING, "i > 0"),
    "insurance below one, on a table": (f"{cover()} <= 1", "life_table(l)", "l(x) > 0", "i >= 0"),
    "annuity below the perpetuity": (f"{due()} <= (1 + i)/i", *FALLING, "i > 0"),
    "curtate mean": ("sum(k*(l(x + k) - l(x + k + 1))/l(x), k, 0, oo) = sum(l(x + k)/l(x), k, 1, oo)", *FALLING, "converges(sum(k*l(x + k), k, 0, oo))"),
    "curtate mean, from its own convergence": ("sum(k*(l(x + k) - l(x + k + 1))/l(x), k, 0, oo) = sum(l(x + k + 1)/l(x), k, 0, oo)", *FINITE_MEAN),
    "curtate recursion": ("sum(l(x + k)/l(x), k, 1, oo) = l(x + 1)/l(x)*(1 + sum(l(x + 1 + k)/l(x + 1), k, 1, oo))", *FINITE_MEAN, "l(x + 1) > 0"),
    "curtate below complete": ("sum(l(x + k)/l(x), k, 1, oo) <= integral(l(x + s)/l(x), s, 0, oo)", *FINITE_MEAN),
    "complete below curtate and one": ("integral(l(x + s)/l(x), s, 0, oo) <= 1 + sum(l(x + k)/l(x), k, 1, oo)", "life_table(l)", "l(x) > 0"),
    "continuous below due": (f"{annuity()} <= {due()}", "life_table(l)", "l(x) > 0", "i > 0"),
    "second moment of the lifetime": ("integral(s^2*(-l'(x + s))/l(x), s, 0, oo) = 2*integral(s*l(x + s)/l(x), s, 0, oo)", *FALLING, "converges(integral(s^2*l(x + s), s, 0, oo))"),
    "expectation splits": ("integral(l(x + s)/l(x), s, 0, oo) = integral(l(x + s)/l(x), s, 0, n) + l(x + n)/l(x)*integral(l(x + n + s)/l(x + n), s, 0, oo)", *FINITE_MEAN, "l(x + n) > 0", "n >= 0"),
    "density adds up to one": ("integral(-l'(x + s)/l(x), s, 0, oo) = 1", *FINITE_MEAN),
    "reserve by insurances": (f"{cover('x + t')} - {cover()}/{due()}*{due('x + t')} = ({cover('x + t')} - {cover()})/(1 - {cover()})", *FALLING, "i > 0", "integer(t)", "t >= 0"),
    # Tables that end.
    "never negative": ("l(u) >= 0", "forall(l'(y) <= 0, y)", "limit(l(y), y, oo) = 0"),
    "none after the last": ("l(u) = 0", "forall(l'(y) <= 0, y)", "limit(l(y), y, oo) = 0", "l(psi) = 0", "u >= psi"),
    "survival is a probability": ("0 <= l(x + t)/l(x) <= 1", *ENDED, "t >= 0"),
    "death is certain": ("(l(u) - l(u + t))/l(u) = 1 and u + t >= psi or (l(u) - l(u + t))/l(u) < 1 and u + t < psi", *CLOSED, "u < psi", "t >= 0"),
    "annuity is positive": (f"{due(n='n', m='m')} > 0", *ENDED, *MTHLY, *TERM),
    "continuous annuity is positive": (f"{annuity('u', 'psi - u')} > 0", *CLOSED, "u < psi"),
    "term past the end": (f"{due(n='n', m='m')} = {due(n=LEFT, m='m')}", *ENDED, *MTHLY, "integer(n)", "n >= omega - x"),
    "cover past the end": (f"{cover(n='n')} = {cover(n=LEFT)}", *ENDED, "integer(n)", "n >= omega - x"),
    "continuous cover past the end": (f"{at_death('u', 'n')} = {at_death('u', 'psi - u')}", *CLOSED, "u < psi", "n >= psi - u"),
    "whole life ends": (f"{due()} = {due(n=LEFT)}", *ENDED),
    "m-thly endowment from annuity": (f"{cover(n='n', m='m')} + {endowment()} = 1 - {D_M}*{due(n='n', m='m')}", *ENDED, *MTHLY, *TERM),
    "m-thly due from immediate": (f"{due(n=LEFT, m='m')} = 1/m + {immediate(n=LEFT, m='m')}", *ENDED, *MTHLY),
    "m-thly annuity splits": (f"{due(n='n', m='m')} = {due(n='t', m='m')} + {endowment(n='t')}*{due('x + t', 'n - t', 'm')}", *ENDED, *MTHLY, "integer(n, t)", "0 <= t <= n", "x + t < omega"),
    "continuous endowment splits": (f"{at_death('u', 'n')} + {endowment('u')} = {at_death('u', 't')} + {endowment('u', 't')}*({at_death('u + t', 'n - t')} + {endowment('u + t', 'n - t')})", *CLOSED, "u + t < psi", "0 <= t <= n"),
    "continuous premium": (f"{at_death('u', 'psi - u')}/{annuity('u', 'psi - u')} = 1/{annuity('u', 'psi - u')} - log(1 + i)", *CLOSED, "u < psi"),
    "reserve starts at nothing": (f"{cover(n='n', m='m')} - {cover(n='n', m='m')}/{due(n='n', m='h')}*{due(n='n', m='h')} = 0", *ENDED, *MTHLY, *TERM, "integer(h)", "h > 0"),
    "prospective is retrospective": (f"{cover('x + t', 'n - t')} + {endowment('x + t', 'n - t')} - ({cover(n='n')} + {endowment()})/{due(n='n')}*{due('x + t', 'n - t')} = (({cover(n='n')} + {endowment()})/{due(n='n')}*{due(n='t')} - {cover(n='t')})/{endowment(n='t')}", *ENDED, *TERM, "integer(t)", "0 <= t <= n", "x + t < omega"),
    "reserve by premiums": (f"1 - {due('x + t', 'omega - x - t')}/{due(n=LEFT)} = ({cover('x + t', 'omega - x - t')}/{due('x + t', 'omega - x - t')} - {cover(n=LEFT)}/{due(n=LEFT)})/({cover('x + t', 'omega - x - t')}/{due('x + t', 'omega - x - t')} + {D})", *ENDED, "integer(t)", "t >= 0", "x + t < omega"),
    # Fractional ages.
    "constant force from the force": ("l(1) = l(0)*exp(-m)", "forall(-l'(s)/l(s) = m, s, 0, 1)"),
    "constant force within the year": ("l(x + t)/l(x) = (l(x + 1)/l(x))^t", "positive(l)", "forall(-l'(x + s)/l(x + s) = -l'(x)/l(x), s, 0, 1)", "0 <= t <= 1"),
    "central rate under a constant force": ("(l(x) - l(x + 1))/integral(l(y), y, x, x + 1) = mu", "positive(l)", "forall(-l'(x + s)/l(x + s) = mu, s, 0, 1)"),
    "survival from the force": ("l(x + t)/l(x) = exp(-integral(-l'(x + s)/l(x + s), s, 0, t))", *CLOSED, "t >= 0", "x + t < psi"),
    "years lived under a constant force": ("integral(l(y), y, x, x + 1) = l(x)*(1 - exp(-mu))/mu", "positive(l, mu)", "forall(-l'(x + s)/l(x + s) = mu, s, 0, 1)"),
    "force under uniform deaths": ("-l'(x + t)/l(x + t) = (1 - l(x + 1)/l(x))/(1 - t*(1 - l(x + 1)/l(x)))", "positive(l)", "forall(l(x + s) = (1 - s)*l(x) + s*l(x + 1), s, 0, 1)", "0 < t < 1"),
    "force under Balducci": ("-l'(x + t)/l(x + t) = (1 - l(x + 1)/l(x))/(1 - (1 - t)*(1 - l(x + 1)/l(x)))", "positive(l)", "forall(1/l(x + s) = (1 - s)/l(x) + s/l(x + 1), s, 0, 1)", "0 < t < 1"),
    "alpha and beta for life": (f"sum(sum((1 + i)^(-(k + j/m))*((1 - j/m)*l(x + k) + j/m*l(x + k + 1))/l(x)/m, j, 0, m - 1), k, 0, oo) = i*{D}/({I_M}*{D_M})*{due()} - (i - {I_M})/({I_M}*{D_M})", *FALLING, "i > 0", *MTHLY),
    "alpha tends to one": (f"limit(i*{D}/({I_M}*{D_M}), i, 0) = 1", *MTHLY),
    "alpha and beta in the limit": (f"limit((i - {I_M})/({I_M}*{D_M}), m, oo) = (i - log(1 + i))/log(1 + i)^2", "i > 0"),
    "nominal rate falls with m": (f"{I_M} > (m + 1)*((1 + i)^(1/(m + 1)) - 1)", "i > 0", *MTHLY),
    # m-thly values tend to continuous ones.
    "immediate tends to continuous": (f"limit({immediate(n='n', m='m')}, m, oo) = {annuity(n='n')}", "i > 0", "positive(l)", *TERM),
    "cover tends to continuous": (f"limit({cover(n='n', m='m')}, m, oo) = {at_death(n='n')}", *ENDED, "integer(n)", "n >= 0"),
    "whole life tends to continuous": (f"limit({due(n=LEFT, m='m')}, m, oo) = {annuity(n='psi - x')}", *CLOSED, "integer(x, omega)", "x >= 0", "omega - 1 < psi <= omega", "x < omega"),
    "whole life tends to continuous, on a table": (f"limit({due(m='m')}, m, oo) = {annuity()}", "life_table(l)", "l(x) > 0", "i > 0", "integer(m)"),
    "increasing annuity tends to continuous": ("limit(sum((k + 1)/m^2*(1 + i)^(-(k + 1)/m), k, 0, n*m - 1), m, oo) = integral(s*(1 + i)^(-s), s, 0, n)", "i > 0", *TERM),
    # Several states.
    "two states": ("p1(t) = a/(a + b)*(1 - exp(-(a + b)*t))", *TWO_STATES),
    "two states add up to one": ("p0(t) + p1(t) = 1", *TWO_STATES),
    "two states in the long run": ("limit(p1(u), u, oo) = a/(a + b)", *TWO_STATES),
    "permanent disability": ("p1(t) = integral(exp(-integral(sigma(z) + mu(z), z, 0, u))*sigma(u)*exp(-integral(nu(z), z, u, t)), u, 0, t)", *SICKNESS),
    "permanent disability, constant rates": ("p1(t) = a/(a + b - c)*(exp(-c*t) - exp(-(a + b)*t))", "forall(p0'(s) = -(a + b)*p0(s), s, 0, oo)", "forall(p1'(s) = a*p0(s) - c*p1(s), s, 0, oo)", "p0(0) = 1", "p1(0) = 0", "t >= 0", "a + b != c"),
    "three states add up to one": ("p0(n) + p1(n) + integral(mu(s)*p0(s) + nu(s)*p1(s), s, 0, n) = 1", *RECOVERY),
    "Thiele for two states": ("V0(0) = integral(exp(-r*s)*(p0(s)*(mu(s)*S - P) + p1(s)*(B + nu(s)*S)), s, 0, n)", *RECOVERY, *THIELE),
    "Thiele has one solution": ("V(t) = W(t)", "forall(V'(s) = (r + mu(s))*V(s) + P - mu(s)*S, s, 0, n)", "forall(W'(s) = (r + mu(s))*W(s) + P - mu(s)*S, s, 0, n)", "V(n) = W(n)", "0 <= t <= n"),
    "two funds by recurrence": ("F(n) + G(n) = (1 + i)^n*(F(0) + G(0))", "integer(k, n)", "n >= 0", "i > 0", "forall(F(k + 1) = (1 + i)*F(k) - c*F(k), k, 0, oo)", "forall(G(k + 1) = (1 + i)*G(k) + c*F(k), k, 0, oo)"),
    "a long formula by its recursion": ("U(n) = K^n*U(0)", "U(t) := integral(g(t + r - y)*l(y)*integral(exp(-d*(z - y))*l(z)/l(y), z, y, w), y, r, w) - F(t)", "forall(U(k + 1) = K*U(k), k, 0, oo)", "integer(n, k)", "n >= 0", "positive(l)"),
    "spread fund": ("F(n) = AL + ((1 + i)*(1 - K))^n*(F(0) - AL)", *SPREAD, "0 < K < 1", "n >= 0"),
    "spread contribution in the long run": ("limit(NC + K*(AL - F(n)), n, oo) = NC", *SPREAD, "i/(1 + i) < K < 1"),
    "idle facts first": ("f(r) > 0", "f(p) < 100", "f(q) < 100", "f(u) < 100", "f(w) < 100", "a < r", "forall(f'(y) > 0, y)", "f(a) > 0"),
    "a power of a fraction": ("limit(K^n, n, oo) = 0", "integer(n)", "-1 < K < 1"),
    "a geometric series of any sign": ("sum(K^k, k, 0, oo) = 1/(1 - K)", "-1 < K < 1"),
    # Variances, signs of derivatives, and roots.
    "Hattendorff": ("sum((b(k + 1)*(1 + i)^(-(k + 1)) - sum(P(j)*(1 + i)^(-j), j, 0, k) - V(0))^2*(l(x + k) - l(x + k + 1))/l(x), k, 0, n - 1) + (V(n)*(1 + i)^(-n) - sum(P(j)*(1 + i)^(-j), j, 0, n - 1) - V(0))^2*l(x + n)/l(x) = sum((1 + i)^(-2*(k + 1))*(b(k + 1) - V(k + 1))^2*l(x + k + 1)/l(x)*(1 - l(x + k + 1)/l(x + k)), k, 0, n - 1)", *FACKLER),
    "Hattendorff, continuous": ("integral((b(s)*exp(-r*s) - integral(P(z)*exp(-r*z), z, 0, s) - V(0))^2*(-l'(s)), s, 0, n) + (V(n)*exp(-r*n) - integral(P(z)*exp(-r*z), z, 0, n) - V(0))^2*l(n) = integral(exp(-2*r*s)*(b(s) - V(s))^2*(-l'(s)), s, 0, n)", "positive(l)", "n > 0", "forall(V'(s) = r*V(s) + P(s) + l'(s)/l(s)*(b(s) - V(s)), s, 0, n)"),
    "variance of the loss": (f"integral((exp(-delta*s) - P*(1 - exp(-delta*s))/delta)^2*(-l'(x + s))/l(x), s, 0, n) + (exp(-delta*n) - P*(1 - exp(-delta*n))/delta)^2*l(x + n)/l(x) - ({at_death(n='n', v=V)} + exp(-delta*n)*l(x + n)/l(x) - P*{annuity(n='n', v=V)})^2 = (1 + P/delta)^2*({at_death(n='n', v='exp(-2*delta*s)')} + exp(-2*delta*n)*l(x + n)/l(x) - ({at_death(n='n', v=V)} + exp(-delta*n)*l(x + n)/l(x))^2)", "positive(l)", "delta > 0", "n > 0"),
    "variance of a term insurance": (f"sum((1 + i)^(-2*(k + 1))*(l(x + k) - l(x + k + 1))/l(x), k, 0, n - 1) >= {cover(n='n')}^2", *FALLING, "i > 0", *TERM),
    "variance of a whole life insurance": (f"{at_death(v='exp(-2*delta*s)')} >= {at_death(v=V)}^2", "life_table(l)", "l(x) > 0", "delta > 0"),
    "Cauchy and Schwarz": ("integral(f(t)*g(t), t, 0, n)^2 <= integral(f(t)^2, t, 0, n)*integral(g(t)^2, t, 0, n)", "n >= 0"),
    "price falls with yield": (f"diff({PRICE}, delta) < 0", *TERM, "positive(c, T)"),
    "log price is convex": (f"diff(log({PRICE}), delta, 2) >= 0", *TERM, "positive(c)"),
    "duration of an annuity falls": (f"diff({annuity(n='n', v='s*' + V)}/{annuity(n='n', v=V)}, delta) <= 0", "positive(l)", "n > 0"),
    "one yield": ("a = b", f"{PRICE.replace('delta', 'a')} = P", f"{PRICE.replace('delta', 'b')} = P", *TERM, "positive(c, T)"),
    "one rate of growth": ("r = g", "positive(l, f)", "0 <= a < b", "integral(exp(-r*y)*l(y)*f(y), y, a, b) = 1", "integral(exp(-g*y)*l(y)*f(y), y, a, b) = 1"),
    "one rate of interest": ("i = j", "i > 0", "j > 0", *TERM, "sum((1 + i)^(-k), k, 1, n) = sum((1 + j)^(-k), k, 1, n)"),
    "insurance above its value at the mean": (f"{at_death(n='n', v=V)} + exp(-delta*n)*l(x + n)/l(x) >= exp(-delta*{annuity(n='n', v='1')})", *FALLING, "delta > 0", "n > 0"),
    "expectation falls under ageing": ("integral(exp(-integral(mu(z), z, x + t, x + t + s)), s, 0, n) <= integral(exp(-integral(mu(z), z, x, x + s)), s, 0, n)", "t >= 0", "n >= 0", "forall(mu'(y) >= 0, y)"),
    # Binomial sums, and logarithms.
    "binomial theorem": ("sum(binomial(n, k)*p^k*(1 - p)^(n - k), k, 0, n) = 1", "n >= 0", "0 < p < 1"),
    "binomial mean": ("sum(k*binomial(n, k)*p^k*(1 - p)^(n - k), k, 0, n) = n*p", "n >= 0", "0 < p < 1"),
    "binomial variance": ("sum((k - n*p)^2*binomial(n, k)*p^k*(1 - p)^(n - k), k, 0, n) = n*p*(1 - p)", "n >= 0", "0 < p < 1"),
    "binomial expansion": ("sum(binomial(n, k)*i^k, k, 0, n) = (1 + i)^n", "n >= 0", "i > 0"),
    "share of a tontine": (f"{binomial_sum('n/(k + 1)')} = (1 - (1 - p)^n)/p", "n >= 1", "0 < p < 1"),
    "survivors of a pool": (f"{binomial_sum('1')} = 1", "n >= 1", "0 < p < 1"),
    "entropy by the force": ("-integral(l(y)*log(l(y)), y, 0, w) = integral(-l'(y)/l(y)*integral(l(z), z, y, w), y, 0, w)", "positive(l)", "l(0) = 1", "w > 0"),
    "entropy from a change in the force": ("at(diff(integral(l(y)^(1 + h), y, 0, w), h), h, 0) = integral(l(y)*log(l(y)), y, 0, w)", "positive(l)", "w > 0"),
    "deaths times the logarithm": ("integral(l'(y)*log(l(y)), y, 0, w) = l(w)*log(l(w)) - l(w) + 1", "positive(l)", "l(0) = 1"),
    "entropy is positive": ("-integral(l(y)*log(l(y)), y, 0, w) >= 0", *FALLING, "l(0) = 1", "w > 0"),
}
