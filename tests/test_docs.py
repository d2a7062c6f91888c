"""The examples in the README and the manual run as printed, and their links lead somewhere."""

import doctest
import re
import shlex
from pathlib import Path

import networkx as nx
import pytest

from seqgraph.cli.process import run

ROOT = Path(__file__).parent.parent
PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]
WITH_EXAMPLES = ["README.md", "docs/analysis.md", "docs/commands.md", "docs/library.md"]


def blocks(text, language):
    return re.findall(rf"^```{language}\n(.*?)^```", text, re.MULTILINE | re.DOTALL)


@pytest.mark.parametrize("page", WITH_EXAMPLES)
def test_the_examples_run(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    friends = nx.relabel_nodes(nx.ring_of_cliques(5, 8), lambda node: f"u{node}" if node else "ann")
    nx.write_edgelist(friends, "friends.csv", delimiter=",", data=False)
    text = (ROOT / page).read_text(encoding="utf-8")

    lines = "".join(blocks(text, "console")).splitlines()
    commands = [shlex.split(line, comments=True) for line in lines if line.startswith("seqgraph ")]
    for command in commands:
        assert run(command[1:]) == 0, command

    examples = doctest.DocTestParser().get_doctest(
        "".join(blocks(text, "python")), {}, page, page, 0
    )
    failed, attempted = doctest.DocTestRunner().run(examples)
    assert not failed
    assert attempted or commands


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
