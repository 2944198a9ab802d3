"""Table 1, and further figures from the same formulas."""

from collections.abc import Iterator
from functools import cache
from typing import Any

from symbolic_pensions import Section, read_table
from symbolic_pensions.actuarial.discrete.ages import y, z
from symbolic_pensions.actuarial.discrete.vesting import f
from symbolic_pensions.actuarial.discrete.vesting_costs import VestingBasis
from symbolic_pensions.actuarial.discrete.vesting_schedules import cliff, graded, rule_of

from .formula import simplified
from .methods import composite

ENTRY_AGES = (20, 25, 30, 35)
SCHEDULES = {
    "full after 15 years": cliff(service=15),
    "graded from 5 years": graded(service=5, start=0.5, step=0.05),
}
SARASON = {"I": "soa:1926", "X": "soa:1930"}
# Trowbridge (1972), Table 1, in per cent, by entry age. He takes the figures from McGinn.
PRINTED = {
    "full after 15 years": {"I": (5.9, 1.9, 0.2, 0.0), "X": (62.7, 36.3, 18.9, 7.7)},
    "graded from 5 years": {"I": (13.5, 6.4, 2.4, 0.6), "X": (99.4, 61.5, 36.4, 20.0)},
}


@cache
def basis(column: str) -> VestingBasis:
    """Sarason's tables count deaths too, on 1951 GAM male."""
    mortality = read_table("soa:809")
    return VestingBasis(mortality, read_table(SARASON[column]).without(mortality))


def table_1() -> Iterator[dict[str, Any]]:
    for name, schedule in SCHEDULES.items():
        for row, entry in enumerate(ENTRY_AGES):
            cells = {"vesting": name, "entry_age": entry, "vesting_age": schedule.vesting_age(entry)}
            for column in SARASON:
                cells[f"{column}_computed"] = 100 * basis(column).cost(schedule, entry)
                cells[f"{column}_printed"] = PRINTED[name][column][row]
            yield cells


def by_entry_age() -> dict[str, Any]:
    ages = range(20, 46)
    return {
        f"{column}, {name}": (ages, [100 * basis(column).cost(schedule, entry) for entry in ages])
        for column in reversed(SARASON)
        for name, schedule in reversed(SCHEDULES.items())
    }


def census_costs() -> Iterator[list[Any]]:
    census = [(entry, attained) for entry in ENTRY_AGES for attained in range(entry, 65, 5)]
    for name, schedule in {**SCHEDULES, "rule of 50": rule_of(50)}.items():
        costs = (cost for column in SARASON for cost in basis(column).census_cost(schedule, census, 0.05))
        yield [name, *(100 * cost for cost in costs)]


section = Section(
    "Illustration",
    "The paper's turnover tables are McGinn's, which we have not found. Sarason's T-1 and T-5 (SOA 1926 and "
    "1930) reproduce columns I and X with nothing fitted, and that McGinn used them is our inference. They "
    "count deaths too, so 1951 GAM male (SOA 809) is taken out of them. Retirement is at 65, and the pension "
    "accrues evenly with service. We cannot reproduce the other four columns from public data.\n\n"
    "The graded schedule vests 50% after 5 years and 5 points more each year, so it reaches 100% after 15 "
    "years. Reaching 100% at 10 years of service, as the table's heading can be read, does not give the "
    "printed values.",
)
section.table(
    "1",
    "Relative cost of vesting, in per cent",
    {
        "vesting": "Vesting",
        "entry_age": y,
        "vesting_age": z,
        "I_computed": "Computed",
        "I_printed": "Printed",
        "X_computed": "Computed",
        "X_printed": "Printed",
    },
    table_1,
    groups=[("", 3), ("Column I", 2), ("Column X", 2)],
    decimals={"I_printed": 1, "X_printed": 1},
    says=("Computed from {}. The printed values are from Trowbridge's Table 1.", simplified),
)
section.plot(
    "entry-age",
    "Relative cost of vesting by entry age",
    by_entry_age,
    x_label=("Entry age {}", y),
    y_label=("{}, in per cent", f),
    says="The bases and schedules are those of Table 1.",
)
section.table(
    "2",
    "Initial and ultimate cost for a census, in per cent",
    {
        "vesting": "Vesting",
        "I_initial": "Initial",
        "I_ultimate": "Ultimate",
        "X_initial": "Initial",
        "X_ultimate": "Ultimate",
    },
    census_costs,
    groups=[("", 1), ("Basis I", 2), ("Basis X", 2)],
    says=(
        "Computed from {} at 5% interest. The census is made up: for each entry age of Table 1, a member at "
        "every fifth age from entry to 60. The rule of 50 vests 50% once age and service add to 50, and 10 "
        "points more each year.",
        composite,
    ),
)
