"""Finding derivations: the library's by name, and a user's by file."""

import hashlib
import pkgutil
import sys
from collections.abc import Callable, Sequence
from contextlib import redirect_stdout
from functools import partial
from importlib import import_module
from importlib.machinery import SourceFileLoader
from importlib.util import module_from_spec, spec_from_file_location
from pathlib import Path
from types import CodeType, ModuleType
from typing import TYPE_CHECKING, Any, TypeVar

from symbolic_pensions.document.place import DerivationError, Place, blame

if TYPE_CHECKING:
    from symbolic_pensions.document.derivation import Derivation

PACKAGE = "symbolic_pensions.derivations"
T = TypeVar("T")


def library_names() -> list[str]:
    """The names of the library's derivations. None of them is imported."""
    modules = pkgutil.iter_modules(import_module(PACKAGE).__path__)
    return sorted(module.name for module in modules if not module.name.startswith("_"))


def reading_order(name: str) -> int:
    """Where a derivation of the library stands in the volume."""
    order: tuple[str, ...] = import_module(PACKAGE).READING_ORDER
    return order.index(name) if name in order else len(order)


def library(name: str) -> "Derivation":
    """A derivation of the library. `library("bowers1979")["7"]` is a theorem, ready to be cited."""
    if name not in library_names():
        raise ValueError(f"the library has no {name}; it holds {', '.join(library_names())}")
    with blame(Place(name)):
        papers = _derivations_in(import_module(f"{PACKAGE}.{name}"))
    for paper in papers:
        if paper.name == name:
            return paper
    raise ValueError(f"{name} holds no Derivation of that name")


def load(source: str | Path) -> list["Derivation"]:
    """The derivations that a library name, a Python file or a package directory stands for. Files are run."""
    if isinstance(source, str) and source in library_names():
        return [library(source)]
    path = Path(source)
    if path.is_dir():
        if not (path / "__init__.py").is_file():
            raise ValueError(f"{source} is a directory with no __init__.py; name the files in it")
        path /= "__init__.py"
    if not path.is_file():
        raise ValueError(f"{source} is not a file, nor one of the library's {', '.join(library_names())}")
    if path.suffix != ".py":
        raise ValueError(f"{source} is not a Python file: a derivation's name ends in .py")
    path = path.resolve()
    papers = _derivations_in(_run(path))
    # A derivation that the file only imports, to cite it, is not the file's own.
    home = path.parent if path.name == "__init__.py" else path
    if own := [paper for paper in papers if Path(paper.place.file).resolve().is_relative_to(home)] or [
        paper for paper in papers if paper.name not in library_names()
    ]:
        return own
    raise ValueError(f"{source} holds no Derivation; `symbolic-pensions new FILE` writes one to start from")


def load_all(sources: list[str]) -> list["Derivation"]:
    """The derivations of these sources, each once. With no sources, the whole library."""
    papers: dict[str, Derivation] = {}
    for source in dict.fromkeys(sources or library_names()):
        for paper in load(source):
            first = papers.setdefault(paper.name.lower(), paper)
            if first is not paper and first.place != paper.place:
                raise ValueError(
                    f"two derivations are named {paper.name}: at {first.place} and {paper.place}"
                )
    return list(papers.values())


def tasks_from(
    sources: list[str], choose: Callable[[list["Derivation"]], Sequence[Any]], work: Callable[[Any], T]
) -> list[Callable[[], T]]:
    """`work` on each chosen item of the sources: how a worker that was not forked comes by its tasks."""
    return [partial(work, item) for item in choose(load_all(sources))]


class _FreshLoader(SourceFileLoader):
    """It keeps no bytecode, which would hide a flipped sign saved within the same second."""

    def get_code(self, fullname: str) -> CodeType:
        return compile(self.get_data(self.path), self.path, "exec", dont_inherit=True)


def _run(path: Path) -> ModuleType:
    """Run a file as Python would, with its neighbours importable. What it prints stays out of our output."""
    name = f"_derivation_{hashlib.sha256(bytes(path)).hexdigest()[:12]}"
    spec = spec_from_file_location(name, path, loader=_FreshLoader(name, str(path)))
    assert spec and spec.loader
    for stale in [module for module in sys.modules if module.startswith(f"{name}.")]:
        del sys.modules[stale]
    module = sys.modules[name] = module_from_spec(spec)
    beside = str(path.parent.parent if path.name == "__init__.py" else path.parent)
    if beside not in sys.path:
        sys.path.append(beside)
    with blame(Place(str(path))), redirect_stdout(sys.stderr):
        spec.loader.exec_module(module)
    return module


def _derivations_in(module: ModuleType) -> list["Derivation"]:
    from symbolic_pensions.document.derivation import Derivation
    from symbolic_pensions.document.section import Section

    # The theorems of a section that was left out would pass unseen.
    inside = [each for name, each in sys.modules.items() if name.startswith(f"{module.__name__}.")]
    for value in (value for each in (module, *inside) for value in vars(each).values()):
        if isinstance(value, Section) and value.owner is None:
            raise DerivationError(value.place, "no Derivation lists this section in `sections`")
    return list(dict.fromkeys(value for value in vars(module).values() if isinstance(value, Derivation)))
