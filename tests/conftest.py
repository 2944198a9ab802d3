"""Tests that need TeX or KaTeX skip without the tool, except in CI, where they fail."""

import gc
import json
import os
import re
import shutil
import subprocess

import pytest

from symbolic_pensions.cli import OBJECTS_BETWEEN_COLLECTIONS
from symbolic_pensions.render.pdf import INSTALL, find_engine, typeset

KATEX_ERRORS = """
const katex = require("katex"), errors = [];
for (const formula of JSON.parse(require("fs").readFileSync(0, "utf8"))) {
    try { katex.renderToString(formula, {strict: "error"}); }
    catch (error) { errors.push(formula + ": " + error.message); }
}
console.log(JSON.stringify(errors));
"""


def pytest_collection_finish():
    """The collector would go through sympy and its caches again and again, for a fifth of the time."""
    gc.freeze()
    gc.set_threshold(OBJECTS_BETWEEN_COLLECTIONS)


def missing(reason):
    if os.environ.get("CI"):
        pytest.fail(f"CI may not skip this test. {reason}")
    pytest.skip(reason)


@pytest.fixture(scope="session")
def tex():
    """tex(path) compiles the file; no line may pass the margin, and every reference must resolve."""
    if find_engine() is None:
        missing(f"TeX is not installed. {INSTALL}")

    def compile_cleanly(path):
        result = typeset(path)
        assert not result.overfull
        assert not re.findall(
            r".*(?:Reference .* undefined|multiply defined|Missing character).*", result.log
        )
        return result

    return compile_cleanly


class Katex:
    def __init__(self, home):
        self.home = home

    def __call__(self, formulas):
        """Assert that KaTeX parses each of the formulas."""
        formulas = list(formulas)
        assert formulas, "there is no formula to check"
        run = subprocess.run(
            ["node", "-e", KATEX_ERRORS],
            input=json.dumps(formulas),
            cwd=self.home,
            capture_output=True,
            encoding="utf-8",
            check=True,
        )
        assert json.loads(run.stdout) == []

    def markdown(self, text):
        """The same for each $...$ and $$...$$ of a Markdown text."""
        found = re.findall(r"\\.|(\$\$?)((?:\\.|[^$\\])+)\1", text, re.DOTALL)
        self(formula for _, formula in found if formula)


@pytest.fixture(scope="session")
def katex(tmp_path_factory):
    if not (shutil.which("npm") and shutil.which("node")):
        missing("The KaTeX check needs node and npm.")
    home = tmp_path_factory.mktemp("katex")
    options = [
        "--no-save",
        "--no-package-lock",
        "--no-audit",
        "--no-fund",
        "--ignore-scripts",
        "--prefer-offline",
    ]
    run = subprocess.run(
        ["npm", "install", "--prefix", home, *options, "katex"], capture_output=True, text=True, timeout=300
    )
    if run.returncode:
        missing(f"npm could not install katex: {run.stderr[-300:]}")
    return Katex(home)
