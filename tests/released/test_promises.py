"""What users wrote against a release keeps working: its names, a derivation file and a template override."""

import importlib
import inspect
import json
from pathlib import Path

import pytest

from tests.commands.derivation_files import run

HERE = Path(__file__).parent
NAMES = json.loads((HERE / "names.json").read_text(encoding="utf-8"))


@pytest.mark.parametrize("module", NAMES)
def test_released_names_keep_their_parameters(module):
    for name, parameters in NAMES[module].items():
        found = getattr(importlib.import_module(module), name)
        assert not parameters or list(inspect.signature(found).parameters)[: len(parameters)] == parameters


def test_a_released_derivation_builds_with_a_released_template(tmp_path):
    result = run(
        "build", str(HERE / "memo.py"), "--templates", str(HERE / "templates"), "--out", str(tmp_path)
    )
    assert result.exit_code == 0, result.output
    written = (tmp_path / "memo.tex").read_text(encoding="utf-8")
    assert "% overridden" in written and "Below a perpetuity" in written
