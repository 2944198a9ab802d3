import pytest

from symbolic_pensions import read_table, search_tables


def numbers(words):
    return [listing.number for listing in search_tables(words)]


def test_words_in_any_order_and_case():
    assert numbers("male gam 1971") == numbers("1971 GAM - Males") == [818]


def test_a_sex_that_only_the_description_gives():
    assert numbers("RP-2014 total female") == [3124]


def test_descriptions_are_searched_when_no_name_fits():
    assert 3390 in numbers("Pub-2010 teachers male retiree")
    assert numbers("nothing of the kind") == []


@pytest.mark.parametrize(
    ("words", "number", "column"),
    [
        ("1971 GAM male", 818, None),
        ("Pri-2012 male retiree", 3534, None),  # the whole of one name, and part of others
        ("RP-2014 total male healthy annuitant", 3123, "table 2"),
    ],
)
def test_words_name_a_table(words, number, column):
    assert read_table(f"soa:{words}").rates == read_table(f"soa:{number}", column).rates


def test_several_that_fit_are_listed():
    with pytest.raises(ValueError, match=r"2 tables fit.*\n +soa:817 +1971 GAM - Female\n +soa:818"):
        read_table("soa:1971 GAM")
    with pytest.raises(ValueError, match="`table --search` lists them all"):
        read_table("soa:CSO")


def test_no_words():
    with pytest.raises(ValueError, match="some words"):
        search_tables(" - ")
