"""Prints the page docs/symbols.md."""

from collections.abc import Iterable, Iterator
from contextlib import suppress

from sympy import Expr

from symbolic_pensions.actuarial.standard import lifetimes
from symbolic_pensions.actuarial.standard.assumptions import ASSUMPTIONS
from symbolic_pensions.actuarial.standard.names import HEADS, STATUSES, VALUES, members, x, y
from symbolic_pensions.render.printer import latex
from symbolic_pensions.render.text import text

__all__: list[str] = []

_INTRODUCTION = """# Standard symbols

<!-- Written by `make results`. Change the vocabulary, not this page. -->

Each symbol of [the standard model](standard.md), by its typed name and in LaTeX. Where a name has two forms,
the longer one has a term `n`."""
_SECTIONS = {
    "Interest": ("nominal_interest", "nominal_discount", "alpha", "beta"),
    "Annuities certain": ("annuity_certain", "accumulation"),
    "Survival": (
        *("deaths", "survival", "failure", "force", "survival_function", "distribution", "density"),
        *("life_expectancy", "years_lived", "central_rate"),
    ),
    "Life annuities": ("pure_endowment", "annuity", "life_accumulation"),
    "Insurances": ("insurance",),
    "Commutation functions": ("commutation",),
}
_PRICES = (
    *("P", "P_term", "P_endowment", "P_E", "P_limited", "P_instalments", "P_A_bar", "P_bar_A_bar"),
    *("P_a_due_deferred", "V", "V_term", "V_endowment", "V_limited", "V_bar_A_bar"),
)
_SUFFIXES = (
    *("a_due_deferred", "q_deferred", "a_due_mthly", "A_mthly", "a_due_guaranteed", "A_moment", "a_due_at"),
    *("a_certain_at", "a_due_joint_deferred_mthly"),
)
_WORDS = {
    "Premiums and reserves": "`P` or `V` is followed by `_bar` for continuous premiums, then by the name of "
    "any benefit, then by `_limited` and `_instalments`. A yearly insurance leaves out its `A`.",
    "Statuses": "A status comes straight after the name of any life function, and brings its own ages.",
    "Suffixes": "These come after the status, in this order: `_deferred`, `_mthly`, `_guaranteed`, "
    "`_moment`, `_at`. Each adds an argument after the ages and the term.",
    "Means and chances": "Inside these, `T(x)` is the future lifetime and `K(x)` its whole years. "
    "Either takes a status.",
}
Row = tuple[Expr, str]


def sections() -> dict[str, list[Row]]:
    """By heading, each symbol at its usual arguments, with its meaning."""
    plain = [member for head in HEADS for member in _members(head)]
    found = {
        heading: [member for member in plain if member.family.__name__ in families]
        for heading, families in _SECTIONS.items()
    }
    found["Interest"][:0] = [VALUES[name] for name in ("i", "v", "d", "delta")]
    found["Survival"][:0] = [VALUES["l"](x), VALUES["omega"]]
    found["Premiums and reserves"] = [members(name)[0] for name in _PRICES]
    statuses = [
        f"{'a' if word == 'reversionary' else 'q'}_{word}" for word in (*STATUSES, "cause_1", "single_1")
    ]
    found["Statuses"] = [members(name)[0] for name in (*statuses, "l_selected", "l_cause_1")]
    found["Suffixes"] = [member for name in _SUFFIXES for member in members(name)]
    rows = {heading: [(each, each.meaning) for each in listed] for heading, listed in found.items()}
    lifetime, other = lifetimes.future_lifetime(x), lifetimes.future_lifetime(y)
    rows["Means and chances"] = [
        (lifetimes.expectation(lifetimes.curtate_lifetime(x)), "mean"),
        (lifetimes.variance(VALUES["v"] ** lifetime), "variance"),
        (lifetimes.covariance(lifetime, other), "covariance"),
        (lifetimes.probability(lifetime < other), "chance"),
    ]
    return rows


def page() -> str:
    blocks = [_INTRODUCTION]
    for heading, rows in sections().items():
        cells = (_cells(*row) for row in rows)
        blocks += [
            f"## {heading}",
            _WORDS.get(heading, ""),
            _table(("Typed", "Symbol", "LaTeX", "Meaning"), cells),
        ]
    assumptions = ((f"`{name}`", each.meaning) for name, each in ASSUMPTIONS.items())
    blocks += ["## Assumptions", _table(("`--assume`", "Meaning"), assumptions)]
    return "\n\n".join(filter(None, blocks)) + "\n"


def _members(head: str) -> Iterator[Expr]:
    with suppress(ValueError):  # such as a benefit that increases continuously, but is paid yearly
        yield from members(head)


def _cells(symbol: Expr, meaning: str) -> tuple[str, ...]:
    tex = latex(symbol, plain=True)
    return (
        f"`{text(symbol)}`",
        "$`" + tex.replace("|", r"\vert ") + "`$",
        "`" + tex.replace("|", r"\|") + "`",
        meaning,
    )


def _table(heads: tuple[str, ...], rows: Iterable[tuple[str, ...]]) -> str:
    lines = [heads, ("---",) * len(heads), *rows]
    return "\n".join(f"| {' | '.join(line)} |" for line in lines)


if __name__ == "__main__":
    print(page(), end="")
