"""`pytest --derivations FILE_OR_DIRECTORY` runs one test for each theorem.

pytest loads this module in every project beside which we are installed. Without the option it does nothing.
"""

from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING, Any

import pytest

if TYPE_CHECKING:
    from symbolic_pensions.document.theorem import Claim


def pytest_addoption(parser: pytest.Parser) -> None:
    words = "collect symbolic-pensions derivation files, with one test for each theorem"
    parser.addoption("--derivations", action="store_true", help=words)
    parser.addini("derivations", words, type="bool", default=False)


def pytest_collect_file(file_path: Path, parent: pytest.Collector) -> "DerivationFile | None":
    asked = parent.config.getoption("derivations") or parent.config.getini("derivations")
    if asked and file_path.suffix == ".py" and _makes_a_derivation(file_path):
        return DerivationFile.from_parent(parent, path=file_path)
    return None


def _makes_a_derivation(path: Path) -> bool:
    """Whether Derivation(...) is called outside any function. Other files must not be run to find out."""
    import ast

    source = path.read_bytes()
    if b"Derivation(" not in source:
        return False
    try:
        statements = ast.parse(source).body
    except (SyntaxError, ValueError):
        return True  # so that the error is reported
    return any(
        isinstance(node, ast.Call) and ast.unparse(node.func).split(".")[-1] == "Derivation"
        for statement in statements
        if not isinstance(statement, ast.FunctionDef | ast.AsyncFunctionDef | ast.ClassDef)
        for node in ast.walk(statement)
    )


class DerivationFile(pytest.File):
    def collect(self) -> Iterator["TheoremItem"]:
        from symbolic_pensions.document.library import load
        from symbolic_pensions.document.theorem import Claim

        try:
            papers = load(self.path)
        except ValueError as error:
            raise self.CollectError(str(error)) from None
        for paper in papers:
            for entry in paper.entries:
                if isinstance(entry, Claim):
                    yield TheoremItem.from_parent(self, name=f"{paper.name}-{entry.label}", entry=entry)


class TheoremItem(pytest.Item):
    def __init__(self, *, entry: "Claim", **arguments: Any) -> None:
        super().__init__(**arguments)
        self.entry = entry

    def runtest(self) -> None:
        from symbolic_pensions.document.check import check_entry

        outcome = check_entry(self.entry)
        if not outcome.passed:
            pytest.fail("\n".join(map(str, outcome.faults)), pytrace=False)

    def reportinfo(self) -> tuple[str, int, str]:
        return self.entry.place.file, self.entry.place.line - 1, self.name
