"""Service tables, against the Standard Service Table of the Society of Actuaries' ALTAM sample questions."""

from math import exp

import pytest
from pytest import approx

from symbolic_pensions.actuarial.laws import constant_force, makeham, step_force
from symbolic_pensions.tables.life import LifeTable
from symbolic_pensions.tables.service import ServiceTable

PRINTED = {
    "l": {55: 104687.7, 56: 102307.9, 57: 99960.2, 61: 58699.9, 63: 47579.3, 64: 42805.0},
    "withdrawal": {57: 1976.0, 58: 1929.9, 59: 1884.3},
    "retirement": {60: 6187.6, 63: 4515.2, 64: 4061.0},
    "exact retirement": {60: 27925.6, 65: 38488.3},
    "disability": {60: 61.9},
    "death": {63: 213.9, 64: 215.1},
}


@pytest.fixture(scope="module")
def standard():
    decrements = {
        "withdrawal": step_force({20: 0.1, 35: 0.05, 45: 0.02, 60: 0}),
        "disability": constant_force(0.001),
        "retirement": step_force({60: 0.1}),
        "death": makeham(0.00022, 2.7e-6, 1.124),
    }
    return ServiceTable.from_decrements(decrements, 20, 65, exact={"retirement": {60: 0.3, 65: 1}})


@pytest.mark.parametrize("column", PRINTED)
def test_standard_service_table(standard, column):
    special = {"l": standard.l, "exact retirement": standard.exact_exits("retirement")}
    function = special.get(column) or standard.exits(column)
    assert {age: function(age) for age in PRINTED[column]} == approx(PRINTED[column], abs=0.05)


def test_every_member_leaves_once(standard):
    for age in range(20, 68):
        exits = sum(
            standard.exits(cause)(age) + standard.exact_exits(cause)(age) for cause in standard.causes
        )
        assert exits == approx(standard.l(age) - standard.l(age + 1))


def test_l_counts_members_before_the_exits_at_an_exact_age(standard):
    assert standard.l(60 + 1e-9) == approx(0.7 * standard.l(60))
    assert standard.l([65, 65.001]) == approx([38488.3, 0], abs=0.05)


def test_single_decrement_tables_compete():
    table = ServiceTable.from_decrements(
        {"a": LifeTable([0.2], 40), "b": LifeTable([0.1], 40)}, 40, 40, radix=1
    )
    assert (table.exits("a")(40), table.exits("b")(40), table.l(41)) == approx((0.19, 0.09, 0.72))
    with pytest.raises(ValueError, match=r"age 42.*exact exit"):
        table.l(42)


def test_a_force_may_step_within_a_year():
    table = ServiceTable.from_decrements({"a": step_force({40.25: 0.4})}, 40, 40)
    assert table.q(40) == approx(1 - exp(-0.3), rel=1e-13)


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: ServiceTable({"a": [0.6], "b": [0.5]}, 40), "age 40 add up to 1.1"),
        (lambda: ServiceTable({"a": [0.1, 0.1], "b": [0.1]}, 40), "b rate is missing at age 41"),
        (lambda: ServiceTable({"a": [0.1]}, 40, exact={"r": {50: 1}}), "age 50 is outside"),
        (lambda: ServiceTable({"a": [0.1]}, 40).exits("b"), "the causes are a"),
        (lambda: ServiceTable.from_decrements({"a": LifeTable([0.1], 40)}, 39, 40), "age 39"),
    ],
)
def test_bad_service_tables(make, message):
    with pytest.raises(ValueError, match=message):
        make()
