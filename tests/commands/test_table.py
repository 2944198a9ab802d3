import pytest
from typer.testing import CliRunner

from symbolic_pensions.cli import app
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


@pytest.fixture
def files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "two.csv").write_text("age,male,female\n60,0.2,0.1\n61,0.5,0.3\n62,0.6,0.4\n")
    (tmp_path / "scale.csv").write_text("Improvement\nage,male,female\n60,0.1,0.2\n61,0.1,0.2\n62,0,0\n")


def run(options):
    return CliRunner().invoke(app, ["table", *options.split()])


@pytest.mark.usefixtures("files")
@pytest.mark.parametrize(
    ("options", "rates"),
    [
        ("--splice 61 --with-column female", "0.2 0.3 0.4"),
        ("--blend 25% --with two.csv --with-column female --close", "0.175 0.45 0.55 1"),
        ("--improvement scale.csv --base-year 2020 --born 1961", "0.18 0.405 0.6"),
        ("--improvement scale.csv --improvement-column female --base-year 2020 --year 2021", "0.16 0.4 0.6"),
    ],
)
def test_a_basis(options, rates):
    reply = run(f"two.csv --column male {options}")
    assert ([line.split(",")[1] for line in reply.stdout.split()[1:]], reply.stderr) == (rates.split(), "")


@pytest.mark.usefixtures("files")
@pytest.mark.parametrize(
    ("options", "message"),
    [
        ("", "--search"),
        ("--search nothing-of-the-kind", "no SOA table"),
        ("soa:818 --born 1955", "add --improvement"),
        ("soa:818 --improvement soa:924 --born 1955", "--base-year"),
        ("soa:818 --improvement soa:924 --base-year 1971", "either --born"),
        ("soa:818 --improvement soa:924 --base-year 1971 --born 1955 --year 2020", "either --born"),
        ("soa:818 --improvement soa:924 --base-year 1971 --born 55", "calendar year"),
        ("soa:818 --improvement soa:924 --base-year soon --born 1955", "--base-year takes a whole year"),
        ("soa:818 --improvement scale.csv --base-year 1971 --born 1955", "--improvement-column"),
        ("soa:818 --splice 65", "add --with"),
        ("soa:818 --with soa:817", "either --splice"),
        ("soa:818 --with soa:817 --blend 40", "0.4 or 40%"),
    ],
)
def test_options_that_do_not_go_together(options, message):
    reply = run(options)
    assert reply.exit_code == 2 and message in reply.stderr


@pytest.mark.usefixtures("files")
def test_a_scale_with_too_few_ages_gets_a_note():
    reply = run("soa:818 --improvement scale.csv --improvement-column male --base-year 1971 --year 1972")
    assert reply.exit_code == 0 and "note: the scale has only ages 60 to 62" in reply.stderr


def test_search():
    assert run("--search MP-2014 female").stdout.splitlines()[0].split()[:3] == [
        "soa:3136",
        "Scale",
        "MP-2014",
    ]
