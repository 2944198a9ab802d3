"""Compile the library's appendices and the volume of a build. Fail if a line passes the margin."""

import sys
from pathlib import Path

from symbolic_pensions.document.library import library_names
from symbolic_pensions.render.pdf import typeset

failed = False
for name in [*library_names(), "volume"]:
    overfull = typeset(Path(sys.argv[1], f"{name}.tex")).overfull
    print(f"{name}: {len(overfull)} lines past the margin", *overfull, sep="\n  ")
    failed |= bool(overfull)
sys.exit(failed)
