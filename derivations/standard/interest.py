"""Compound interest and annuities certain."""

from .chapter import Chapter

section = Chapter("Interest")
result = section.result

section.symbols("rates", "Equivalent rates", "v", "d", "delta", "i_mthly(m)", "d_mthly(m)")
result("discount", "Discount is interest paid a year early", "d = i*v")
result("force-of-interest", "Discounting at a constant force", "v^t = exp(-delta*t)")
result(
    "nominal-interest",
    "The nominal rate of interest compounds to the yearly one",
    "(1 + i_mthly(m)/m)^m = 1 + i",
)
result(
    "nominal-discount", "The nominal rate of discount compounds to the yearly one", "(1 - d_mthly(m)/m)^m = v"
)
result("nominal-rates", "The two nominal rates", "1/d_mthly(m) - 1/i_mthly(m) = 1/m")
result("order-of-rates", "The force lies between discount and interest", "d_mthly(m) < delta < i_mthly(m)")
result("limit-of-rates", "The force is the limit of the nominal rates", "limit(i_mthly(m), m, oo) = delta")

section.symbols(
    "certain",
    "Annuities certain",
    "a_due_certain(n)",
    "a_certain(n)",
    "a_bar_certain(n)",
    "s_certain(n)",
    "Ia_certain(n)",
)
result("certain-immediate", "An annuity certain in arrears", "a_certain(n) = (1 - v^n)/i")
result("certain-due", "An annuity certain in advance", "a_due_certain(n) = (1 - v^n)/d")
result("certain-continuous", "A continuous annuity certain", "a_bar_certain(n) = (1 - v^n)/delta")
result("certain-mthly", "An m-thly annuity certain", "a_due_certain_mthly(n, m) = (1 - v^n)/d_mthly(m)")
result("perpetuity", "A perpetuity", "a_due_perpetuity = 1/d")
result("accumulation", "An accumulation", "s_certain(n) = ((1 + i)^n - 1)/i")
result(
    "sinking-fund",
    "A loan's payment is interest and a sinking fund",
    "1/a_certain(n) = i + 1/s_certain(n)",
    "n >= 1",
)
result("certain-increasing", "An increasing annuity certain", "Ia_certain(n) = (a_due_certain(n) - n*v^n)/i")
result("certain-decreasing", "A decreasing annuity certain", "Da_certain(n) = (n - a_certain(n))/i")
result("accumulation-increasing", "An increasing accumulation", "Is_certain(n) = (s_due_certain(n) - n)/i")
result(
    "certain-continuously-increasing",
    "An annuity certain that increases continuously",
    "Ibara_bar_certain(n) = (a_bar_certain(n) - n*v^n)/delta",
)
result(
    "certain-growing",
    "Payments that grow are level payments at a lower rate",
    "sum((1 + g)^k*v^k, k, 0, n - 1) = a_due_certain_at(n, (i - g)/(1 + g))",
    "g > -1",
)
