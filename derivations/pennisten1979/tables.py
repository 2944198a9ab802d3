"""Tables 1 to 7, and how they compare with the printed ones."""

from collections.abc import Iterator
from decimal import Decimal
from functools import partial
from typing import Any

from symbolic_pensions import Section

from . import cases, yearly
from .comparison import printed_cells

COLUMNS = {
    "year": "Year",
    "payroll": "Payroll",
    "plan_termination_liability": "If ended",
    "paygo_benefits": "Pensions",
    "tf_contribution": "Cost",
    "tf_fund": "Fund",
    "uc_normal_cost": "Normal",
    "uc_past_service": "Past",
    "uc_fund": "Fund",
    "fil_normal_cost_pct": "Normal %",
    "fil_past_service": "Past",
    "fil_fund": "Fund",
}
GROUPS = {"tf": "Terminal funding", "uc": "Unit credit", "fil": "Frozen initial liability"}

projections = Section(
    "Seven projections",
    "Members enter at 30 on $10,000 and retire at 65. They leave only by death, on the 1971 GAM male table "
    "with 100 lives at 65. Pay rises by 2.5% for each year of age, and with inflation on top. The pension "
    "is 1% of the salary at 65 for each year of service. An immature group starts with no pensioners, and "
    "with the ages above 45 thinned by 5% for each further year.\n\n"
    "Each fund starts empty. The first liability is paid off over 10 years under terminal funding and over "
    "30 otherwise. Terminal funding and unit credit pay off a gain or loss over the next 15 years; that "
    "terminal funding does so is our inference from the figures. Frozen initial liability spreads it over "
    "future salaries. The valuations use the formulas of the Winklevoss appendix: unit credit is his "
    "benefit prorate by service, and the frozen liability is his cost prorate as a share of pay.\n\n"
    "Money is in millions of dollars. Payroll, pensions and contributions fall at the start of the year. "
    "The funds stand at its end, as does the column headed If ended: the liability should the plan stop "
    "with all accrued pensions vested. Normal and Past are the normal cost and the past service payment; "
    "under frozen initial liability the normal cost is a percentage of payroll. The tables show the years "
    "that Pennisten prints, and the data files hold all 125.",
)

REMARKS = {
    1: "Interest is 4.5%, and a member's pay rises by 2.5% a year.",
    2: "Otherwise as Table 1.",
    3: "Interest is 6%, and a member's pay rises by 4% a year, as it always has.",
    4: "The first pensioners have had their increases too. Otherwise as Table 3.",
    5: "The group is stationary in year 1, and valuations ignore future entrants. Otherwise as Table 4.",
    6: "In years 16 to 25 the fund earns 7% and pay rises by 7.5%, while valuations keep to 6% and 4%.",
    7: "The pension is 1% of all salaries paid. Otherwise as Table 6.",
}


def table_rows(number: int) -> list[dict[str, Any]]:
    return [{"year": year, **row} for year, row in cases.rows(number).items()]


def is_printed(row: dict[str, Any]) -> bool:
    return any(cell.year == row["year"] for cell in printed_cells())


FINER = {7: {"uc_past_service": 2, "fil_normal_cost_pct": 3}}
tables = {
    number: projections.table(
        str(number),
        case.title,
        COLUMNS,
        partial(table_rows, number),
        says=REMARKS[number],
        groups=[("", 4), ("Terminal", 2), (GROUPS["uc"], 3), (GROUPS["fil"], 3)],
        decimals={**dict.fromkeys(COLUMNS, 1), "fil_normal_cost_pct": 2, **FINER.get(number, {})},
        csv_decimals=4,
        shown=is_printed,
    )
    for number, case in cases.CASES.items()
}


def cost_rates() -> dict[str, tuple[list[int], list[float]]]:
    rows = cases.rows(6)
    return {
        name: (list(rows), [100 * cases.contribution(row, method) / row["payroll"] for row in rows.values()])
        for method, name in GROUPS.items()
    }


projections.plot(
    "1",
    "Contributions through ten years of high inflation",
    cost_rates,
    x_label="Year",
    y_label="Contribution, % of payroll",
    says=(
        "From {}. Unit credit has paid for its losses by year 40. Frozen initial liability is still paying "
        "for them a century after they arose.",
        tables[6],
    ),
)

checks = Section("Comparison with the printed figures")


def worked_examples() -> Iterator[tuple[Any, ...]]:
    for number, year, theorem, printed in (
        (1, 41, yearly.mature, "448.5"),
        (3, 41, yearly.steady, "714.7"),
        (5, 125, yearly.any_year, None),
    ):
        sides = cases.both_sides(theorem.statement, number, year)
        yield theorem, number, year, *(1000 * side for side in sides), printed


checks.table(
    "8",
    "The theorems on the projections",
    {
        "equation": "Equation",
        "table": "Table",
        "year": "Year",
        "left": "Left side",
        "right": "Right side",
        "printed": "Printed",
    },
    worked_examples,
    says="Thousands of dollars. Method 1 is frozen initial liability and method 2 is unit credit. The last "
    "column has Pennisten's worked examples. The second is just outside rounding, and low, like the funds "
    "that it rests on.",
    decimals=3,
    csv=False,
)

# The widest that a gap can be, beyond rounding, and still pass for drift in his arithmetic.
DRIFT = 3e-5


def tally() -> Iterator[tuple[Any, ...]]:
    for number in (*cases.CASES, "All"):
        cells = [cell for cell in printed_cells() if number in (cell.table, "All")]
        missed = [cell for cell in cells if not cell.matches]
        near = sum(cell.excess <= DRIFT * abs(cell.computed) for cell in missed)
        yield number, len(cells), len(cells) - len(missed), near, len(missed) - near


def mismatches() -> Iterator[tuple[Any, ...]]:
    for cell in printed_cells():
        if not cell.matches:
            method = GROUPS.get(cell.column.partition("_")[0])
            column = f"{method}: {COLUMNS[cell.column].lower()}" if method else COLUMNS[cell.column]
            yield (
                cell.table,
                cell.year,
                column,
                f"{Decimal(cell.printed):,}",
                cell.computed,
                100 * cell.excess / cell.computed,
            )


checks.table(
    "9",
    "Printed cells that we reproduce",
    {"table": "Table", "cells": "Printed", "match": "Match", "near": "Near", "further": "Further out"},
    tally,
    says="A cell matches when it is within half a unit of its last printed digit, and a printed 0 only when "
    "ours is zero. A near one is outside that by at most 0.003% of its value.",
    csv=False,
)
checks.table(
    "10",
    "Printed cells that we do not reproduce",
    {
        "table": "Table",
        "year": "Year",
        "column": "Column",
        "printed": "Printed",
        "computed": "Computed",
        "excess": "Excess %",
    },
    mismatches,
    says="The excess is the gap beyond rounding, as a percentage of our figure. "
    "Every near cell is printed low, which suggests truncation in the original arithmetic; we have not "
    "found the cause. The others look like single slips. We have only a scan, so we cannot tell whose.",
    decimals=4,
    csv=False,
)
checks.note(
    (
        "Two remarks in the text also differ from our figures. In {} the unit credit fund is the larger at "
        "the ends of years 37 to 39, where the text has 38 and 39. In {} unit credit has losses in years "
        "16 to 20 and gains in 21 to 25, where the text has 16 to 21 and 22 to 26; the first instalment of "
        "each falls a year after it arises.",
        *(tables[6], tables[7]),
    )
)
