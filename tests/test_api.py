"""The public names, and which part of the package may import which."""

import ast
import re
import subprocess
import sys
from pathlib import Path

import pytest

import symbolic_pensions

ROOT = Path(__file__).parent.parent
PACKAGE = ROOT / "symbolic_pensions"
PUBLIC = """
    AccuracyWarning AssumptionWarning Derivation DivergenceError ImprovementScale LifeTable Section
    SelectTable ServiceTable chain constant_force converges de_moivre forall function gompertz lambdify latex
    library makeham part prove quantity read_scale read_select_table read_table search_tables smooth_at step
    step_force substitute symbol unfold uniform_deaths
"""
# As in docs/architecture.md.
MAY_IMPORT = {
    "kernel": set(),
    "numeric": {"kernel"},
    "tables": set(),
    "prover": {"kernel", "numeric"},
    "actuarial": {"kernel", "numeric", "tables", "prover"},
    "render": {"kernel", "actuarial"},
    "parser": {"kernel", "actuarial"},
    "document": {"kernel", "numeric", "tables", "prover", "actuarial", "render", "status"},
}


def test_the_public_names_are_the_released_ones():
    assert symbolic_pensions.__all__ == PUBLIC.split() == dir(symbolic_pensions)


@pytest.mark.parametrize("name", symbolic_pensions.__all__)
def test_a_public_name_loads_and_is_documented(name):
    named = getattr(symbolic_pensions, name)
    assert named.__name__ == name and named.__doc__
    assert f"`{name}`" in (ROOT / "docs" / "api.md").read_text(encoding="utf-8")


def test_a_type_checker_sees_each_name_where_it_is_loaded_from():
    tree = ast.parse((PACKAGE / "__init__.py").read_text(encoding="utf-8"))
    (typed,) = (node for node in tree.body if isinstance(node, ast.If))
    seen = {alias.name: node.module for node in typed.body for alias in node.names}
    assert seen == {name: getattr(symbolic_pensions, name).__module__ for name in symbolic_pensions.__all__}


def test_an_unknown_name_is_an_attribute_error():
    with pytest.raises(AttributeError, match="no attribute 'simplify'"):
        _ = symbolic_pensions.simplify


def test_importing_the_package_loads_nothing_heavy():
    script = "import sys, symbolic_pensions; print(*{'sympy', 'numpy', 'z3'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", script]).strip() == b""


def imported_parts(part, pattern):
    sources = (path.read_text(encoding="utf-8") for path in (PACKAGE / part).rglob("*.py"))
    return {found for source in sources for found in re.findall(pattern, source, re.MULTILINE)} - {part}


@pytest.mark.parametrize("part", MAY_IMPORT)
def test_imports_point_one_way(part):
    assert imported_parts(part, r"^(?:from|import) symbolic_pensions\.(\w+)") <= MAY_IMPORT[part]
    anywhere = imported_parts(part, r"^ *(?:from|import) symbolic_pensions\.(\w+)")
    assert not anywhere & {"cli", "commands"}
    if part in ("kernel", "numeric", "tables"):
        assert anywhere == MAY_IMPORT[part]
