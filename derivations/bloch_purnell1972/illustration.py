"""The columns t, c, m and r on a public table."""

from collections.abc import Iterator

from symbolic_pensions import Section, lambdify, read_table
from symbolic_pensions.actuarial.discrete.ages import r, x
from symbolic_pensions.actuarial.discrete.vesting_commutation import c_v, m_v, r_v, stays, w

COLUMNS = {"t": stays(x), "c": c_v(x), "m": m_v(x), "r": r_v(x)}


def columns() -> Iterator[list[float]]:
    withdrawal = read_table("soa:1930").without(read_table("soa:809"))
    values = [lambdify((x, r), column, {w: withdrawal.q}) for column in COLUMNS.values()]
    for age in range(20, 65, 5):
        yield [age, *(float(value(age, 65)) for value in values)]


section = Section("Illustration")
section.table(
    "1",
    "Functions of the withdrawal rates, for retirement at 65",
    {"age": x, **COLUMNS},
    columns,
    decimals=4,
    says="The discussion prints no figures. The rates are Sarason's T-5 (SOA 1930), with the deaths of "
    "1951 GAM male (SOA 809) taken out.",
)
