"""The examples in the README and the manual run as printed, and their links lead somewhere."""

import doctest
import re
import shlex
from pathlib import Path

import networkx as nx
import pytest

from seqgraph.cli.app import run

ROOT = Path(__file__).parent.parent
PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]


def blocks(text, language):
    return re.findall(rf"^```{language}\n(.*?)^```", text, re.MULTILINE | re.DOTALL)


def commands_of(text):
    lines = "".join(blocks(text, "console")).splitlines()
    return [shlex.split(line, comments=True) for line in lines if line.startswith("seqgraph ")]


def has_examples(page):
    text = page.read_text(encoding="utf-8")
    return blocks(text, "python") or commands_of(text)


@pytest.mark.parametrize("page", list(filter(has_examples, PAGES)), ids=lambda page: page.name)
def test_the_examples_run(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    friends = nx.relabel_nodes(nx.ring_of_cliques(5, 8), lambda node: f"u{node}" if node else "ann")
    nx.write_edgelist(friends, "friends.csv", delimiter=",", data=False)
    Path("labels.txt").write_text("".join(f"{node} c{n // 8}\n" for n, node in enumerate(friends)))
    text, names = page.read_text(encoding="utf-8"), {"__name__": "__main__"}

    for block in blocks(text, "python"):
        examples = doctest.DocTestParser().get_doctest(block, names, page.name, page.name, 0)
        if examples.examples:
            assert not doctest.DocTestRunner().run(examples, clear_globs=False).failed
            names = examples.globs
        else:
            exec(block, names)
    for command in commands_of(text):
        assert run(command[1:]) == 0, command


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for link in re.findall(r"\]\((?!https?:)([^)]+)\)", page.read_text(encoding="utf-8")):
        name, _, anchor = link.partition("#")
        target = page.parent / name if name else page
        assert target.exists(), link
        if anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text(encoding="utf-8"), re.MULTILINE)
            slugs = [re.sub(r"[^\w -]", "", each.lower()).replace(" ", "-") for each in headings]
            assert anchor in slugs, link
