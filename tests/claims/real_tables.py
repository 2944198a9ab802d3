"""Typed claims about life tables that have kinks and an end, and about functions that jump."""

TABLE = ("life_table(l)", "l(x) > 0")
UDD = (*TABLE, "uniform_deaths(l)", "integer(x)")
FORCE = (*TABLE, "constant_force(l)", "integer(x)", "l(x + 1) > 0")
STEPS = ("piecewise(m)", "a < r")


def due(x="x"):
    return f"(sum((1 + i)^-k*l({x} + k), k, 0, oo)/l({x}))"


def cover(x="x"):
    return f"(sum((1 + i)^-(k + 1)*(l({x} + k) - l({x} + k + 1)), k, 0, oo)/l({x}))"


def annuity(x="x", n="oo"):
    return f"(integral(exp(-delta*t)*l({x} + t), t, 0, {n})/l({x}))"


def at_death(x="x", n="oo"):
    return f"(integral(-exp(-delta*t)*l'({x} + t), t, 0, {n})/l({x}))"


def curtate(x="x"):
    return f"(sum(l({x} + k), k, 1, oo)/l({x}))"


def complete(x="x"):
    return f"(integral(l({x} + t), t, 0, oo)/l({x}))"


YEARLY = "sum(exp(-delta*(k + 1))*(l(x + k) - l(x + k + 1)), k, 0, {})/l(x)"
P = "l(x + 1)/l(x)"

TRUE = {
    "insurance from annuity": (f"{cover()} = 1 - i/(1 + i)*{due()}", *TABLE, "i > 0"),
    "insurance from annuity, whole age": (
        f"{cover()} = 1 - i/(1 + i)*{due()}",
        *TABLE,
        "i >= 0",
        "integer(x)",
    ),
    "its continuous twin": (f"{at_death()} = 1 - delta*{annuity()}", *TABLE, "delta > 0"),
    "its twin for a term": (
        f"{at_death(n='n')} + exp(-delta*n)*l(x + n)/l(x) = 1 - delta*{annuity(n='n')}",
        *TABLE,
    ),
    "all die": ("sum(l(x + k) - l(x + k + 1), k, 0, oo) = l(x)", "life_table(l)"),
    "all die, continuously": ("integral(-l'(y), y, x, oo) = l(x)", "life_table(l)"),
    "recursion of the annuity": (
        f"{due()} = 1 + {P}/(1 + i)*{due('x + 1')}",
        *TABLE,
        "l(x + 1) > 0",
        "i > 0",
    ),
    "recursion of the insurance": (
        f"{cover()} = (1 - {P})/(1 + i) + {P}/(1 + i)*{cover('x + 1')}",
        *TABLE,
        "l(x + 1) > 0",
        "i > 0",
    ),
    "recursion of the expectation": (f"{curtate()} = {P}*(1 + {curtate('x + 1')})", *TABLE, "l(x + 1) > 0"),
    "recursion of the continuous annuity": (
        f"{annuity()} = {annuity(n='n')} + exp(-delta*n)*l(x + n)/l(x)*{annuity('x + n')}",
        *TABLE,
        "l(x + n) > 0",
        "delta >= 0",
    ),
    "recursion of the continuous insurance": (
        f"{at_death()} = {at_death(n=1)} + exp(-delta)*{P}*{at_death('x + 1')}",
        *TABLE,
        "l(x + 1) > 0",
        "delta > 0",
    ),
    "recursion with a discount factor": (
        "sum(v^k*l(x + k), k, 0, oo) = l(x) + v*sum(v^k*l(x + 1 + k), k, 0, oo)",
        "life_table(l)",
        "0 < v < 1",
    ),
    "claims at once": (f"{at_death()} = (exp(delta) - 1)/delta*{YEARLY.format('oo')}", *UDD, "delta > 0"),
    "claims at once, by i": (f"{at_death()} = i/delta*{cover()}", *UDD, "i > 0", "delta = log(1 + i)"),
    "claims at once, for a term": (
        f"{at_death(n='n')} = (exp(delta) - 1)/delta*{YEARLY.format('n - 1')}",
        *UDD,
        "n >= 0",
        "delta > 0",
    ),
    "half a year more": (f"{complete()} = {curtate()} + 1/2", *UDD),
    "years lived in a year": ("integral(l(x + t), t, 0, 1) = (l(x) + l(x + 1))/2", *UDD),
    "years lived from an age": (
        "integral(l(y), y, x, x + n) = sum(l(k) + l(k + 1), k, x, x + n - 1)/2",
        *UDD,
        "n >= 0",
    ),
    "deaths in part of a year": ("1 - l(x + s)/l(x) = s*(1 - l(x + 1)/l(x))", *UDD, "0 <= s <= 1"),
    "the middle of a later year": ("l(x + 5/2) = (l(x + 2) + l(x + 3))/2", *UDD),
    "density within a year": ("-l'(x + s) = l(x) - l(x + 1)", *UDD, "0 < s < 1"),
    "survival at a constant force": ("l(x + s)/l(x) = (l(x + 1)/l(x))^s", *FORCE, "0 <= s <= 1"),
    "the constant force": ("-l'(x + s)/l(x + s) = -log(l(x + 1)/l(x))", *FORCE, "0 < s < 1"),
    "half a year twice": ("l(x + 1/2)^2 = l(x)*l(x + 1)", *FORCE),
    "months by years": (
        "sum(f(j/m), j, 0, n*m - 1) = sum(sum(f(k + j/m), j, 0, m - 1), k, 0, n - 1)",
        "m >= 1",
        "n >= 0",
    ),
    "months by years, for life": (
        "sum(exp(-delta*j/m)*l(x + j/m), j, 0, oo) = sum(exp(-delta*k)*sum(exp(-delta*j/m)*l(x + k + j/m), j, 0, m - 1), k, 0, oo)",
        *TABLE,
        "m >= 1",
        "delta >= 0",
    ),
    "twelve months by years": (
        "sum((1 + i)^(-j/12)*l(x + j/12), j, 0, oo) = sum(sum((1 + i)^-(k + j/12)*l(x + k + j/12), j, 0, 11), k, 0, oo)",
        *TABLE,
        "i > 0",
    ),
    "monthly with no interest": (
        "sum(l(x + j/12), j, 0, oo)/12 = sum(l(x + k), k, 0, oo) - 11/24*l(x)",
        *UDD,
    ),
    "m-thly with no interest": (
        "sum(l(x + j/m), j, 0, oo)/m = sum(l(x + k), k, 0, oo) - (m - 1)/(2*m)*l(x)",
        *UDD,
        "integer(m)",
        "m >= 1",
    ),
    "months in arrears by years": (
        "sum(l(x + j/m), j, 1, oo) = sum(sum(l(x + k + j/m), j, 1, m), k, 0, oo)",
        *TABLE,
        "m >= 1",
    ),
    "insurance by the m-th of a year": (
        "sum((1 + i)^(-(j + 1)/m)*(l(x + j/m) - l(x + (j + 1)/m)), j, 0, oo)/l(x)"
        f" = i/(m*((1 + i)^(1/m) - 1))*{cover()}",
        *UDD,
        "i > 0",
        "integer(m)",
        "m >= 1",
    ),
    "a tail said to be 0 throughout": (
        "sum(l(k), k, x, oo) = sum(l(k), k, x, w - 1)",
        *TABLE,
        "forall(l(y) = 0, y, w, oo)",
    ),
    "a life by years": (
        "integral(l(x + t), t, 0, oo) = sum(integral(l(x + k + s), s, 0, 1), k, 0, oo)",
        *TABLE,
    ),
    "floor": ("integral(floor(t), t, 0, n) = n*(n - 1)/2", "integer(n)", "n >= 0"),
    "floor between fractions": ("integral(floor(t), t, 1/2, 7/2) = 9/2",),
    "floor to any time": ("integral(floor(t), t, 0, y) = floor(y)*(y - (floor(y) + 1)/2)", "y >= 0"),
    "yearly rises": (
        "integral((1 + g)^floor(t), t, 0, n) = ((1 + g)^n - 1)/g",
        "integer(n)",
        "n >= 0",
        "g > 0",
    ),
    "ceiling": ("integral(ceiling(t), t, 0, n) = n*(n + 1)/2", "integer(n)", "n >= 0"),
    "paid at the end of the year": (
        f"integral(-exp(-delta*(floor(t) + 1))*l'(x + t), t, 0, oo)/l(x) = {YEARLY.format('oo')}",
        *TABLE,
        "delta > 0",
    ),
    "curtate lifetime": ("integral(-floor(t)*l'(x + t), t, 0, oo) = sum(l(x + k), k, 1, oo)", *TABLE),
    "a table read at whole ages": (
        "integral(l(x + floor(t)), t, 0, n) = sum(l(x + k), k, 0, n - 1)",
        *TABLE,
        "n >= 0",
    ),
    "a zero tail": ("sum(l(k), k, x, oo) = sum(l(k), k, x, w - 1)", *TABLE, "l(w) = 0"),
    "a zero tail of an annuity": (
        f"{due()} = sum((1 + i)^-k*l(x + k), k, 0, w - x - 1)/l(x)",
        *TABLE,
        "l(w) = 0",
        "i > 0",
    ),
    "a zero tail of an insurance": (
        f"{cover()} = sum((1 + i)^-(k + 1)*(l(x + k) - l(x + k + 1)), k, 0, w - x - 1)/l(x)",
        *TABLE,
        "l(w) = 0",
        "i > 0",
    ),
    "a zero tail of an integral": (f"{annuity()} = {annuity(n='w - x')}", *TABLE, "l(w) = 0", "delta > 0"),
    "no deaths past the end": (f"{at_death()} = {at_death(n='w - x')}", *TABLE, "l(w) = 0", "delta > 0"),
    "nobody past the end": ("l(130) = 0", "life_table(l)", "l(120) = 0"),
    "survival is a probability": ("0 <= l(x + t)/l(x) <= 1", *TABLE, "t >= 0"),
    "the table runs out": ("limit(t^2*l(x + t), t, oo) = 0", *TABLE),
    "the table is continuous": ("limit(l(x + h), h, 0) = l(x)", *TABLE),
    "an annuity is worth something": (f"{annuity()} > 0", *TABLE, "delta >= 0"),
    "an annuity-due is at least 1": (f"{due()} >= 1", *TABLE, "i >= 0"),
    "an insurance is at most 1": (f"{at_death()} <= 1", *TABLE, "delta >= 0"),
    "second moment": ("integral(-t^2*l'(x + t), t, 0, oo) = 2*integral(t*l(x + t), t, 0, oo)", *TABLE),
    "joint lives converge": ("converges(sum(k*l(x + k)*l(y + k), k, 0, oo))", "life_table(l)"),
    "years lived fall with age": ("diff(integral(l(y), y, x, oo), x) = -l(x)", "life_table(l)"),
    "a kink that moves": ("diff(integral(l(x + t), t, 0, n), x) = l(x + n) - l(x)", "life_table(l)"),
    "an annuity falls with interest": (
        f"diff({annuity()}, delta) = -integral(t*exp(-delta*t)*l(x + t), t, 0, oo)/l(x)",
        *TABLE,
        "delta >= 0",
    ),
    "a stepped density by parts": (
        "integral(x*m(x), x, a, r) = r*integral(m(x), x, a, r) - integral(integral(m(u), u, a, x), x, a, r)",
        *STEPS,
    ),
    "a slope between breaks": ("diff(integral(m(u), u, a, x), x) = m(x)", "piecewise(m)", "smooth_at(m, x)"),
    "a kinked function from its slope": ("integral(h'(x), x, a, r) = h(r) - h(a)", "continuous(h)"),
    "a kinked function that rises": ("h(r) >= h(a)", "continuous(h)", "a < r", "forall(h'(x) >= 0, x, a, r)"),
    "a step defined by a hypothesis": (
        "integral(b(x), x, 60, 70) = 5",
        "forall(b(x) = if(x >= 65, 1, 0), x)",
    ),
    "a table defined in two pieces": (
        "l'(50) = -1",
        "forall(l(x) = 100 - x, x, 0, 100)",
        "forall(l(x) = 0, x, 100, oo)",
    ),
    "an accrual from its density": (
        "integral(x*M'(x), x, a, r) = integral(x*m(x), x, a, r)",
        *STEPS,
        "forall(M(x) = integral(m(u), u, a, x), x)",
    ),
    "the next factorial": ("factorial(n + 1) = (n + 1)*factorial(n)", "integer(n)", "n >= 0"),
    "a binomial coefficient": ("binomial(n, 2) = n*(n - 1)/2", "integer(n)", "n >= 0"),
    "choosing the rest": ("binomial(n, k) = binomial(n, n - k)", "integer(n, k)", "0 <= k <= n"),
    "numbers chosen": ("binomial(5, 2) + factorial(4) = 34",),
}

# Each is false for some function of its kind, though most hold for smooth ones.
FALSE = {
    "somebody always survives": ("l(x + n) > 0", *TABLE, "n > 0"),
    "i for d": (f"{cover()} = 1 - i*{due()}", *TABLE, "i > 0"),
    "half a year more, on any table": (f"{complete()} = {curtate()} + 1/2", *TABLE, "integer(x)"),
    "half a year more, at any age": (f"{complete()} = {curtate()} + 1/2", *TABLE, "uniform_deaths(l)"),
    "one straight line": ("l(x) - l(x + 1) = l(x + 1) - l(x + 2)", *UDD),
    "uniform past the year": ("l(x + s) = l(x) - s*(l(x) - l(x + 1))", *UDD, "0 <= s <= 2"),
    "a tail dropped too soon": ("sum(l(k), k, x, oo) = sum(l(k), k, x, w - 2)", *TABLE, "l(w) = 0"),
    "a step has no slope": ("integral(m'(x), x, a, r) = m(r) - m(a)", *STEPS),
    "a jump that moves": (
        "diff(integral(m(x + t), t, 0, 1), x) = integral(m'(x + t), t, 0, 1)",
        "piecewise(m)",
    ),
    "a kink has no curvature": (
        "integral(h''(x), x, a, r) = h'(r) - h'(a)",
        "continuous(h)",
        "smooth_at(h, a)",
        "smooth_at(h, r)",
    ),
    "a step is not continuous": ("limit(m(x + h), h, 0, left) = m(x)", "piecewise(m)"),
    "one value gives no area": ("integral(m(x), x, a, r) > 0", *STEPS, "forall(m(x) >= 0, x)", "m(r) > 0"),
    "a kink seen in a limit": ("limit((l(x + h) + l(x - h) - 2*l(x))/h, h, 0, right) = 0", *TABLE),
    "level between steps": ("m(r) = m(a)", *STEPS, "forall(m'(x) = 0, x, a, r)"),
    "floor is not the identity": ("integral(floor(t), t, 0, n) = n^2/2", "integer(n)", "n >= 0"),
    "any growth is outrun": ("limit(exp(t)*l(t), t, oo) = 0", "life_table(l)"),
}
