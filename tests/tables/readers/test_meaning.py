"""The reader works out what a column holds, and never reads one thing as another."""

import pytest
from pytest import approx

from symbolic_pensions.tables.readers import read_scale, read_table

RISING = "".join(f"{x},{0.001 * 1.1 ** (x - 50):.6f}\n" for x in range(50, 81))


@pytest.mark.parametrize(
    "start",
    [
        "YOS,rate",
        "Years of Credited Service,rate",
        "Service (years),qx",
        "Years since hire,rate",
        "Years with company,rate",
        "Service index,rate",
        "Dienstjahre,rate",
        "Duration,q",
        "Withdrawal by years of service\n,rate",
    ],
)
def test_years_of_service_are_not_ages(saved, start):
    path = saved(f"{start}\n0,0.2\n1,0.15\n2,0.1\n")
    with pytest.raises(ValueError, match="--selected-at"):
        read_table(path)
    assert read_table(path, selected_at=30).rates == {30: 0.2, 31: 0.15, 32: 0.1}


@pytest.mark.parametrize(
    ("text", "rates"),
    [
        ("Policy year,rate\n1,.2\n2,.1\n", {30: 0.2, 31: 0.1}),
        ("Completed years of service,rate\n1,.2\n2,.1\n", {31: 0.2, 32: 0.1}),
        ("Service,rate\n<2,.2\n2-3,.1\n4,.05\n", {30: 0.2, 31: 0.2, 32: 0.1, 33: 0.1, 34: 0.05}),
        ("Service,rate\n0-2,.2\n2-3,.1\n", {30: 0.2, 31: 0.2, 32: 0.1}),
        ("Service,rate\n0,.2\n1 or more,.1\n", {30: 0.2} | dict.fromkeys(range(31, 121), 0.1)),
        (",yos,rate\n,0,.2\n1+,1,.1\n", {30: 0.2} | dict.fromkeys(range(31, 121), 0.1)),
        ("Service,0,1\nrate,.2,.1\n", {30: 0.2, 31: 0.1}),
        ("Service,rate,,Age,rate\n0,.2,,30,.05\n1,.1,,31,.04\n,,,32,.03\n", {30: 0.2, 31: 0.1}),
        (",Entry age,\nService,20,30\n0,.3,.2\n1,.25,.1\n", {30: 0.2, 31: 0.1}),
        (",entry age y,\nagex,29,30\n29,.3,\n30,.25,.2\n31,.2,.1\n", {30: 0.2, 31: 0.1}),
        ("entry age,age,rate\n29,29,.3\n29,30,.25\n30,30,.2\n30,31,.1\n", {30: 0.2, 31: 0.1}),
        ("entry age,yos,rate\n29,0,.3\n29,1,.25\n30,0,.2\n30,1,.1\n", {30: 0.2, 31: 0.1}),
        ("Age,Service 0-1,Service 2+\n30,.2,.09\n31,.19,.08\n32,.18,.07\n", {30: 0.2, 31: 0.19, 32: 0.07}),
    ],
)
def test_entry_at_30(saved, text, rates):
    assert read_table(saved(text), selected_at=30).rates == rates


def test_an_age_at_entry_that_has_no_column(saved):
    with pytest.raises(ValueError, match="no rates for entry at 25, only at 20, 30"):
        read_table(saved(",Entry age,\nService,20,30\n0,.3,.2\n1,.25,.1\n"), selected_at=25)


def test_a_cause_called_service_is_a_column_of_rates(saved):
    path = saved("Age,Service,Disability\n60,0.1,0.01\n61,0.2,0.02\n62,1,0.03\n")
    assert read_table(path, "service").rates == {60: 0.1, 61: 0.2, 62: 1}


@pytest.mark.parametrize(
    ("text", "column"),
    [
        ("Age,AA\n60,.016\n61,.015\n", None),
        ("Age,G2x,qx\n60,.016,.2\n61,.015,.5\n", "G2x"),
        ("Age;Improvement (%)\n60;1,6\n61;1,5\n", None),
        ("Projection Scale BB\nAge,Male\n60,.016\n61,.015\n", "male"),
        ("Improvement scale MP - males\nAge,2029,2030\n60,.01,.014\n61,.02,.015\n", "2030"),
        ("Scale MP-2021\n,2028,2029+\n≤ 60,.01,.014\n61,.02,.015\n62,0,0\n", None),
        ("Mortality improvement\nAge,60,61\n2029,.01,.02\n2030,.014,.015\n", "2030"),
        ("age,year,mi\n60,2029,.01\n60,2030,.014\n61,2029,.02\n61,2030,.015\n", "2030"),
        ("Age,2029,2030\n60,-.001,.014\n61,.02,.015\n", "2030"),
        ("Age,2029,2030\n60,.02,.016\n61,.02,.015\n62,.02,.014\n", "2030"),
        ("Age,Male\n" + "".join(f"{x},{0.015 * (x < 100)}\n" for x in range(60, 110)), None),
    ],
)
def test_a_scale_is_not_a_life_table(saved, text, column):
    with pytest.raises(ValueError, match="--improvement"):
        read_table(saved(text), column)
    assert read_scale(saved(text)).rate(61, 2030) == 0.015


@pytest.mark.parametrize(
    "start",
    [
        "RP-2014 projected with Scale MP-2021\nAge,Male",
        "Pri-2012 Employee, MP-2021\nAge,Male",
        "Improvement: none\nAge,Male",
        "Mortality rates after adjustment factors\nAge,Male",
        "Improvement scale\nAge,qx",
        "Age,2030",
    ],
)
def test_a_life_table_is_not_a_scale(saved, start):
    path = saved(f"{start}\n{RISING}")
    assert read_table(path).q(51) == 0.0011
    with pytest.raises(ValueError, match="not an improvement scale"):
        read_scale(path)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("Age,Improvement\n60,1.5\n61,1.4\n", "put % in its heading"),
        ("Improvement\nAge,2020,2022\n60,.01,.02\n61,.01,.02\n", "missing at year 2021"),
        ("Improvement\nAge,2020,2020\n60,.01,.02\n61,.01,.02\n", "same heading"),
        ("Improvement\nAge,2020,2021\n60,.01,.02\n61,.01,\n", "no rate for age 61 in 2021"),
        ("Age,AA male,AA female\n60,.01,.02\n61,.01,.02\n", "2 tables.*--improvement-column"),
    ],
)
def test_faults_in_a_scale(saved, text, message):
    with pytest.raises(ValueError, match=message):
        read_scale(saved(text))


@pytest.mark.parametrize(
    ("number", "message"), [(1441, "negative"), (2953, "calendar"), (2963, "trend"), (3139, "factors")]
)
def test_soa_scales_of_other_kinds_are_refused(number, message):
    with pytest.raises(ValueError, match=message):
        read_scale(f"soa:{number}")


@pytest.mark.parametrize(
    "text",
    [
        "Early retirement factors\nAge,Male\n55,.5\n56,.55\n",
        "Age,qx adjustment factor\n55,.5\n56,.55\n",
        "Age,Salary scale\n25,.05\n26,.045\n",
        "Central death rates\nAge,Male\n60,.01\n61,.02\n",
        "Age,Male\n60,.99\n61,.98\n62,.97\n",
    ],
)
def test_factors_are_not_rates(saved, text):
    with pytest.raises(ValueError, match="factors or other figures"):
        read_table(saved(text))


def test_survivors_under_a_table_s_name(saved):
    path = saved("Age,TH,TD,Rate\n60,1e+05,8000,100\n61,90000,7200,90\n62,45000,3600,45\n")
    assert read_table(path, "TH").rates == read_table(path, "TD").rates == {60: 0.1, 61: 0.5}
    with pytest.raises(ValueError, match=r"outside 0\.\.1"):
        read_table(path, "rate")


@pytest.mark.parametrize(
    "text",
    [
        "Age,qx\n0,.01\n1,.002\n5,.001\n10,.001\n",
        "Age,qx\n60-64,.05\n65-69,.08\n",
        "Age,nqx\n60,.05\n65,.08\n",
        "Abridged life table\nAge,qx\n60,.05\n65,.08\n",
        "Age,qx,lx\n60,.05,100\n65,.08,95\n70,.1,87\n",
        "Age,n,qx\n60,5,.05\n65,5,.08\n70,5,.1\n",
    ],
)
def test_an_abridged_table_is_not_interpolated(saved, text):
    with pytest.raises(ValueError, match="abridged"):
        read_table(saved(text), interpolate=True)


def test_sample_rates_are_interpolated_on_request(saved):
    path = saved("Age,rate\n25,.12\n29,.08\n30,.05\n")
    with pytest.raises(ValueError, match=r"missing at age 26.*--interpolate"):
        read_table(path)
    assert list(read_table(path, interpolate=True).rates.values()) == [0.12, 0.11, 0.1, 0.09, 0.08, 0.05]
    path = saved("Service,rate\n0,.2\n2,.1\n")
    assert read_table(path, selected_at=30, interpolate=True).rates == {30: 0.2, 31: 0.15, 32: 0.1}
    path = saved("Improvement\nAge,2020,2022\n60,.01,.02\n62,.03,.04\n")
    assert read_scale(path, interpolate=True).rate(61, 2021) == approx(0.025)
