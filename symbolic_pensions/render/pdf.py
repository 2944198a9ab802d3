"""Compile a .tex file with latexmk or tectonic. TeX is never allowed to run a shell command."""

import os
import re
import shutil
import subprocess
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryDirectory

INSTALL = (
    "A PDF needs latexmk with pdflatex, or tectonic. On Debian or Ubuntu: apt-get install "
    "texlive-latex-base texlive-latex-recommended texlive-latex-extra texlive-pictures latexmk"
)
_TIME_LIMIT = 600  # seconds


class NoEngineError(OSError):
    """Neither latexmk nor tectonic is installed."""


class CompileError(ValueError):
    """TeX stopped at an error."""


@dataclass(frozen=True)
class Typeset:
    pdf: bytes
    log: str

    @property
    def overfull(self) -> list[str]:
        """TeX's reports of lines that pass the margin."""
        return re.findall(r"^Overfull \\hbox.*", self.log, re.MULTILINE)


def find_engine() -> str | None:
    if shutil.which("latexmk") and shutil.which("pdflatex"):
        return "latexmk"
    return "tectonic" if shutil.which("tectonic") else None


def compile_pdf(tex: Path) -> Path:
    """Put NAME.pdf beside NAME.tex. If TeX fails, an earlier PDF stays whole."""
    pdf, target = typeset(tex).pdf, tex.with_suffix(".pdf")
    with TemporaryDirectory(dir=target.parent) as beside:
        draft = Path(beside, target.name)
        draft.write_bytes(pdf)
        return draft.replace(target)


def typeset(tex: Path) -> Typeset:
    """Compile in a temporary directory. Files that `tex` inputs are looked for beside it."""
    engine = find_engine()
    if engine is None:
        raise NoEngineError(INSTALL)
    with TemporaryDirectory() as directory:
        # A fixed name, since TeX reads some characters in a file's name as commands.
        source = Path(shutil.copyfile(tex, Path(directory, "symbolic-pensions-job.tex")))
        output = _run(engine, source, tex.resolve().parent)
        log_file, pdf_file = source.with_suffix(".log"), source.with_suffix(".pdf")
        log = log_file.read_text("utf-8", "replace") if log_file.exists() else ""
        if output.returncode or not pdf_file.exists():
            reason = _first_error(log) or output.stdout.decode("utf-8", "replace").strip()[-400:]
            raise CompileError(f"{engine} could not compile {tex}: {reason}")
        return Typeset(pdf_file.read_bytes(), log)


def _run(engine: str, source: Path, home: Path) -> subprocess.CompletedProcess[bytes]:
    """Run in the directory of the original, so that its relative paths hold, and write elsewhere."""
    if engine == "latexmk":
        # -norc: a latexmkrc is Perl, and would be run.
        options = ["-norc", "-pdf", "-no-shell-escape", "-interaction=nonstopmode", "-halt-on-error"]
        options.append(r"-usepretex=\pdftrailerid{}")  # the id would depend on the temporary directory
        command = [engine, *options, f"-outdir={source.parent}", str(source)]
    else:
        # --untrusted switches off shell escape, and with it any search path but the source's directory.
        for neighbour in home.rglob("*.tex"):
            copy = source.parent / neighbour.relative_to(home)
            copy.parent.mkdir(parents=True, exist_ok=True)
            shutil.copyfile(neighbour, copy)
        command = [engine, "--untrusted", "--keep-logs", "--outdir", str(source.parent), str(source)]
    # A fixed date makes the PDF the same on every run; long log lines keep each message whole.
    environment = {"SOURCE_DATE_EPOCH": "0", **os.environ, "max_print_line": "1000"}
    try:
        return subprocess.run(
            command,
            cwd=home,
            env=environment,
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            timeout=_TIME_LIMIT,
            check=False,
        )
    except subprocess.TimeoutExpired:
        raise CompileError(f"{engine} did not finish within {_TIME_LIMIT} seconds") from None


def _first_error(log: str) -> str:
    error = re.search(r"^! (.*)", log, re.MULTILINE)
    if not error:
        return ""
    place = re.search(r"^l\.(\d+) (.*)", log[error.end() :], re.MULTILINE)
    advice = f" {INSTALL}" if re.search(r"\.(sty|cls)' not found", error[1]) else ""
    return error[1] + (f" (line {place[1]}: {place[2].strip()})" if place else "") + advice
