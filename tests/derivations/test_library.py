"""The library holds every result of the catalogue, and all of it is proved and spot-checked."""

import csv
import json
from pathlib import Path

import pytest
from typer.testing import CliRunner

from symbolic_pensions import library
from symbolic_pensions.cli import app

with (Path(__file__).parent / "catalogue.csv").open(encoding="utf-8") as file:
    CATALOGUE = list(csv.DictReader(file))
SOURCES = sorted({row["source"] for row in CATALOGUE})


@pytest.mark.parametrize("source", SOURCES)
def test_every_result_is_there_under_its_label(source):
    expected = {row["label"]: row["kind"] for row in CATALOGUE if row["source"] == source}
    assert {label: library(source)[label].kind for label in expected} == expected


@pytest.mark.parametrize("source", SOURCES)
def test_every_theorem_is_proved_and_spot_checked_and_every_difference_refuted(source):
    # In this process, what is proved here need not be proved again when another test cites it.
    run = CliRunner().invoke(app, ["check", source, "--json", "--jobs", "1"], catch_exceptions=False)
    wanted = {"definition": (None, None), "theorem": ("proved", "passed"), "difference": ("refuted", None)}
    results = json.loads(run.stdout)["results"]
    assert [r for r in results if (r.get("verdict"), r.get("spot_check")) != wanted[r["kind"]]] == []
    assert any(result["kind"] == "theorem" for result in results)
    assert run.exit_code == 0
