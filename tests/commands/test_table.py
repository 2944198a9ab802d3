import pytest

from symbolic_pensions.commands.table import table


@pytest.fixture
def source(tmp_path):
    (tmp_path / "rates.csv").write_text("Alter;Mann ‰;Frau ‰\n60;0,02;0,01\n61;12,5;7\n", "utf-8")
    return str(tmp_path / "rates.csv")


def test_prints_plain_decimals(source, capsys):
    table(source, column="Mann")
    assert capsys.readouterr().out == "age,q\n60,0.00002\n61,0.0125\n"


def test_close(source, capsys):
    table(source, column="Frau", close=True)
    assert capsys.readouterr().out.endswith("61,0.007\n62,1\n")
