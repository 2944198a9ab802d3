"""The public names, and which part of the package may import which."""

import ast
import subprocess
import sys
from importlib.util import resolve_name
from pathlib import Path

import pytest
from sympy.utilities.iterables import strongly_connected_components

import symbolic_pensions

ROOT = Path(__file__).parent.parent
PACKAGE = ROOT / "symbolic_pensions"
PUBLIC = """
    AccuracyWarning AssumptionWarning Derivation DivergenceError ImprovementScale LifeTable Section
    SelectTable ServiceTable chain constant_force converges de_moivre derive forall function gompertz lambdify
    latex library makeham part prove quantity read_latex read_scale read_select_table read_table search_tables
    smooth_at solve step step_force substitute symbol unfold uniform_deaths
"""
# As in docs/architecture.md.
MAY_IMPORT = {
    "kernel": set(),
    "tables": set(),
    "numeric": {"kernel"},
    "render": {"kernel"},
    "witness": {"kernel", "numeric", "render"},
    "prover": {"kernel", "render", "witness"},
    "deriver": {"kernel", "numeric", "render", "prover"},
    "actuarial": {"kernel", "tables", "numeric", "render", "prover", "deriver"},
    "parser": {"kernel", "actuarial"},
    "document": {"kernel", "tables", "numeric", "render", "witness", "prover", "actuarial", "status"},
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


def imports_within(package):
    """(importer, imported) for each import statement, be it in a function or only for the type checker."""
    files = {
        ".".join(path.relative_to(package.parent).with_suffix("").parts).removesuffix(".__init__"): path
        for path in package.rglob("*.py")
    }
    found = set()
    for module, path in files.items():
        home = module if path.stem == "__init__" else module.rpartition(".")[0]
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Import):
                found |= {(module, alias.name) for alias in node.names}
            elif isinstance(node, ast.ImportFrom):
                source = resolve_name("." * node.level + (node.module or ""), home)
                names = (f"{source}.{alias.name}" for alias in node.names)
                found |= {(module, name if name in files else source) for name in names}
    return {(importer, imported) for importer, imported in found if imported in files}


def circles(imports):
    names = sorted({name for pair in imports for name in pair})
    return [sorted(group) for group in strongly_connected_components((names, imports)) if len(group) > 1]


def part_of(module):
    return module.split(".")[1] if "." in module else module


@pytest.fixture(scope="module")
def imports():
    return imports_within(PACKAGE)


def test_no_modules_outside_the_kernel_import_each_other_in_a_circle(imports):
    assert [circle for circle in circles(imports) if set(map(part_of, circle)) != {"kernel"}] == []


def test_no_parts_import_each_other_in_a_circle(imports):
    assert circles({(part_of(importer), part_of(imported)) for importer, imported in imports}) == []


@pytest.mark.parametrize("part", MAY_IMPORT)
def test_a_part_imports_only_what_the_architecture_allows(imports, part):
    imported = {part_of(imported) for importer, imported in imports if part_of(importer) == part}
    assert part in imported and imported - {part} <= MAY_IMPORT[part]


@pytest.mark.parametrize(
    "closing",
    [
        "import sample.a",
        "from . import a",
        "def late():\n    from sample.a import name",
        "if TYPE_CHECKING:\n    from .a import name",
    ],
)
def test_a_circle_is_seen_however_it_is_closed(tmp_path, closing):
    package = tmp_path / "sample"
    package.mkdir()
    for name, source in {"__init__": "", "a": "from sample import b", "b": closing}.items():
        (package / f"{name}.py").write_text(source, encoding="utf-8")
    assert circles(imports_within(package)) == [["sample.a", "sample.b"]]
