"""Laws of mortality."""

from functools import partial

from .chapter import Chapter

section = Chapter("Laws of mortality")
exponential = partial(section.result, assume=["exponential"])
de_moivre = partial(section.result, assume=["de-moivre"])
gompertz = partial(section.result, assume=["gompertz"])
makeham = partial(section.result, assume=["makeham"])

exponential("exponential-annuity", "An annuity at a constant force", "a_bar(x) = 1/(mu + delta)")
exponential("exponential-reserve", "A constant force needs no reserve", "V_bar_A_bar(x, t) = 0")
de_moivre("de-moivre-expectation", "De Moivre's expectation of life", "e_complete(x) = (omega - x)/2")
makeham("makeham-force", "Makeham's force", "mu(x) = A + B*c^x")
makeham("makeham-survival", "Survival under Makeham's law", "p(x, t) = exp(-A*t - B*c^x*(c^t - 1)/log(c))")
gompertz(
    "gompertz-joint",
    "Under Gompertz's law, two lives are as one",
    "p_joint(x, y, t) = p(w, t)",
    "c^w = c^x + c^y",
)
makeham(
    "makeham-joint",
    "Under Makeham's law, two lives are as two of one age",
    "p_joint(x, y, t) = p_joint(w, w, t)",
    "2*c^w = c^x + c^y",
)
