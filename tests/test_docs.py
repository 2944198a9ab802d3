"""The examples in README.md and docs/ are run, each page from top to bottom in an empty directory.

```pycon                   a doctest; the blocks of a page share their names
```console                 "$ command" and then its output, in which ... stands for anything
```python title="memo.py"  written to that file, for the commands after it

Only symbolic-pensions, pytest and a few file commands are run: not pip, make or git. `echo $?` gives the
last exit status. A command shown without output must succeed. `<!-- not run -->` before a block skips it.
"""

import doctest
import os
import re
import shlex
import subprocess
import sys
from pathlib import Path

import pytest
from typer.testing import CliRunner

from symbolic_pensions.cli import app

ROOT = Path(__file__).parent.parent
BLOCK = re.compile(
    r'^(<!-- not run -->\n+)?```(\w*)(?: title="(.+?)")?\n(.*?)^```$', re.MULTILINE | re.DOTALL
)
COMMAND = re.compile(r"^\$ ((?:.*\\\n)*.*)\n((?:(?!\$ ).*\n)*)", re.MULTILINE)
RUN = {"symbolic-pensions", "pytest", "cat", "head", "ls", "echo", "printf", "sed", "mkdir"}
QUOTED = re.compile(r"""'[^']*'|"[^"$`]*"|\\\n""")
SHELL_SYNTAX = re.compile(r"[^\w\s.,:=%/+-]")
WIDTH = {"COLUMNS": "100"}
FLAGS = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE


def examples(page):
    text = page.read_text(encoding="utf-8")
    for block in BLOCK.finditer(text):
        skipped, language, title, body = block.groups()
        if not skipped and (title or language in ("pycon", "console")):
            yield language, title, body, text.count("\n", 0, block.start(4))


def run_command(command, last_status):
    """Its exit status and output. Ours runs in this process unless it needs a shell, as that is quicker."""
    program, *words = shlex.split(command.replace("\\\n", ""))
    if program == "symbolic-pensions" and not SHELL_SYNTAX.search(QUOTED.sub("", command)):
        reply = CliRunner().invoke(app, words, env=WIDTH, catch_exceptions=False, prog_name=program)
        return reply.exit_code, reply.output
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    env = {name: value for name, value in os.environ.items() if not name.startswith("PYTEST_")}
    done = subprocess.run(
        ["bash", "-c", f"(exit {last_status}); {command}"],
        env=env | WIDTH | {"PATH": path},
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        encoding="utf-8",
    )
    return done.returncode, done.stdout


def run_console(body, where):
    status = 0
    for command, expected in COMMAND.findall(body):
        if command.split()[0] not in RUN:
            continue
        status, output = run_command(command, status)
        matches = doctest.OutputChecker().check_output(expected, output, FLAGS)
        assert matches if expected.strip() else status == 0, f"{where}: $ {command}\n{output}"


def run_page(page):
    names = {}
    for language, title, body, line in examples(page):
        if title:
            Path(title).parent.mkdir(parents=True, exist_ok=True)
            Path(title).write_text(body, encoding="utf-8")
        elif language == "console":
            run_console(body, f"{page.name}:{line}")
        else:
            test = doctest.DocTestParser().get_doctest(body, names, page.name, str(page), line)
            said = []
            failed = (
                doctest.DocTestRunner(verbose=False, optionflags=FLAGS)
                .run(test, out=said.append, clear_globs=False)
                .failed
            )
            assert not failed, "".join(said)
            names = test.globs


PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]


@pytest.fixture(autouse=True)
def empty_directory(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.syspath_prepend(tmp_path)


@pytest.mark.parametrize("page", [page for page in PAGES if any(examples(page))], ids=lambda page: page.name)
def test_the_examples_run_as_written(page):
    run_page(page)


def prose_of(page):
    return BLOCK.sub("", page.read_text(encoding="utf-8"))


def links(page):
    """Each relative link of a page, as the file and the heading that it points to."""
    found = re.findall(r'(?:\]\(|src=")([^\s:)"]+)[)"]', re.sub(r"`[^`]*`", "", prose_of(page)))
    for name, _, anchor in (link.partition("#") for link in found):
        yield (page.parent / name).resolve() if name else page, anchor


def anchors(page):
    headings = re.findall(r"^#+ (.*)", prose_of(page), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def test_every_link_leads_somewhere():
    broken = [
        f"{page.name}: {target.name}#{anchor}"
        for page in PAGES
        for target, anchor in links(page)
        if not target.exists() or (anchor and anchor not in anchors(target))
    ]
    assert broken == []


def test_the_readme_lists_every_page():
    assert {page.resolve() for page in PAGES[1:]} <= {target for target, _ in links(PAGES[0])}


@pytest.mark.parametrize(
    "wrong",
    [
        "```pycon\n>>> 1 + 1\n3\n```\n",
        "```console\n$ echo one\ntwo\n```\n",
        "```console\n$ cat missing\n```\n",
        "```console\n$ symbolic-pensions prove 'x > 1'\nproved: ...\n```\n",
        "```console\n$ symbolic-pensions prove f(x)=f(x)\n```\n",
        "```console\n$ cat missing\n...\n$ echo $?\n0\n```\n",
    ],
)
def test_a_wrong_example_is_caught(wrong, tmp_path):
    (page := tmp_path / "page.md").write_text(wrong)
    with pytest.raises(AssertionError, match=r"page\.md"):
        run_page(page)
