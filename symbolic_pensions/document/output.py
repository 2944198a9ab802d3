"""Writing a build's files: all of them or none, and nothing of the user's is lost."""

import os
import tempfile
from collections.abc import Mapping
from itertools import count
from pathlib import Path, PurePosixPath

MARK = "% Written by symbolic-pensions build. Change the derivation, not this file.\n"


def write_files(files: Mapping[str, str], out: Path) -> list[Path]:
    """Write {relative path: text} below `out`. Returns the copies kept of .tex files that were not ours."""
    for name in files:
        if PurePosixPath(name).is_absolute() or ".." in PurePosixPath(name).parts:
            raise ValueError(f"{name} lies outside the output directory")
    new = {out / name: (MARK * name.endswith(".tex") + text).encode() for name, text in files.items()}
    old = {path: path.read_bytes() for path in new if path.exists()}
    kept = {
        _spare_name(path): content
        for path, content in old.items()
        if path.suffix == ".tex" and not content.startswith(MARK.rstrip().encode())
    }
    changed = {path: content for path, content in (kept | new).items() if old.get(path) != content}

    out.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(prefix=".staging-", dir=out) as staging:
        # All that can fill the disk comes first, the means of undoing included. Then only renames are left.
        for number, (path, content) in enumerate(changed.items()):
            path.parent.mkdir(parents=True, exist_ok=True)
            Path(staging, f"new-{number}").write_bytes(content)
            if path in old:
                Path(staging, f"old-{number}").write_bytes(old[path])
        moved: list[Path] = []
        try:
            for number, path in enumerate(changed):
                os.replace(Path(staging, f"new-{number}"), path)
                moved.append(path)
        except BaseException:
            for number, path in enumerate(moved):
                if path in old:
                    os.replace(Path(staging, f"old-{number}"), path)
                else:
                    path.unlink()
            raise
    return list(kept)


def _spare_name(path: Path) -> Path:
    names = (path.with_name(f"{path.name}.bak{number or ''}") for number in count())
    return next(name for name in names if not name.exists())
