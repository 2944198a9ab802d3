"""Section III: the normal cost and the liability of a list of members."""

from collections.abc import Iterator
from typing import Any

from symbolic_pensions import Section, read_table
from symbolic_pensions.actuarial.continuous.census import (
    Member,
    census_cost,
    census_liability,
    member_cost,
    member_liability,
    pension,
)
from symbolic_pensions.actuarial.continuous.methods import entry_age_level
from symbolic_pensions.actuarial.continuous.plan import a, x

from .illustration import METHODS, NAMES

section = Section("A census of members")

section.definition(
    "census",
    "A member's normal cost and liability",
    [member_cost(a, x, pension), member_liability(a, x, pension)],
    says="Members may enter at different ages, and so have different densities. The plan's normal cost "
    "and accrued liability are the sums of these over its members. A retired member adds the value of the "
    "pension to the liability.",
)

STAFF = (
    Member(age=30, entry_age=25, pension=20_000),
    Member(age=45, entry_age=40, pension=15_000),
    Member(age=60, entry_age=30, pension=30_000),
    Member(age=70, entry_age=35, pension=12_000),
)


def valuations() -> Iterator[tuple[Any, ...]]:
    table = read_table("soa:818")
    methods = {name: METHODS[name] for name in ("unit_credit", "rising", "falling")}
    for name, method in {**methods, "entry_age": entry_age_level}.items():
        totals = (census_cost, census_liability)
        yield (
            NAMES[name],
            *(total(STAFF, method, table, interest=0.05, retirement_age=65) for total in totals),
        )


section.table(
    "4",
    "Four members under four methods",
    {"method": "Method", "normal_cost": "Normal cost", "liability": "Accrued liability"},
    valuations,
    decimals=0,
    says="Our example, on 1971 GAM male (SOA 818) at 5% with retirement at 65. The members are "
    + "; ".join(f"aged {m.age}, entered at {m.entry_age}, with a pension of {m.pension:,}" for m in STAFF)
    + ".",
)
