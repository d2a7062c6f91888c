"""Keeping a user's text from being run as markup, a formula or a terminal's command."""

import html
import re
from collections.abc import Iterable, Sequence

# C0 and C1 controls, line and paragraph separators, bidirectional overrides, lone surrogates.
_CONTROLS = re.compile(r"[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff]")
_FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r")
_NUMBER = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d+)?")
_ZERO_WIDTH_SPACE = "\u200b"


def for_terminal(text: object) -> str:
    r"""The text on one line, with its control characters written as Python writes them.

    >>> print(for_terminal("Zoë\x1b[2J\n"))
    Zoë\x1b[2J\n
    """
    return _CONTROLS.sub(lambda match: match[0].encode("unicode_escape").decode(), str(text))


def lines_for_terminal(text: str) -> str:
    """Like :func:`for_terminal` for text that is already laid out: tabs and line feeds stay."""
    return "".join(
        piece if piece in "\t\n" else for_terminal(piece) for piece in re.split(r"([\t\n])", text)
    )


def for_matplotlib(text: object) -> str:
    r"""The text as a title or label: ``$`` opens no formula, a leading ``_`` hides no legend entry.

    >>> print(for_matplotlib("A$AP"))
    A\$AP
    """
    escaped = for_terminal(text).replace("$", r"\$")
    return _ZERO_WIDTH_SPACE + escaped if escaped.startswith("_") else escaped


def for_spreadsheet(text: str) -> str:
    """The text as a field of a CSV file that a spreadsheet will not evaluate.

    >>> for_spreadsheet("=1+1"), for_spreadsheet("-0.5")
    ("'=1+1", '-0.5')
    """
    is_formula = text.startswith(_FORMULA_STARTS) and not _NUMBER.fullmatch(text)
    return f"'{text}" if is_formula else text


def text_table(rows: Sequence[Sequence[str]]) -> str:
    """A table for a terminal, with its first column aligned left and the others right.

    >>> print(text_table([["", "edges"], ["all", "12"]]))
         edges
    all     12
    """
    first, *widths = (max(map(len, column)) for column in zip(*rows, strict=True))
    lines = ([name.ljust(first), *map(str.rjust, cells, widths)] for name, *cells in rows)
    return "\n".join("  ".join(line).rstrip() for line in lines)


def html_table(
    rows: Iterable[Iterable[object]],
    header: Iterable[object] | None = None,
    caption: str | None = None,
) -> str:
    """A table for a notebook, with all its text escaped.

    >>> html_table([["<b>", 1]])
    '<table><tbody><tr><td>&lt;b&gt;</td><td>1</td></tr></tbody></table>'
    """
    title = "" if caption is None else _element("caption", caption)
    head = "" if header is None else f"<thead>{_row('th', header)}</thead>"
    body = "".join(_row("td", row) for row in rows)
    return f"<table>{title}{head}<tbody>{body}</tbody></table>"


def _row(tag: str, values: Iterable[object]) -> str:
    return f"<tr>{''.join(_element(tag, value) for value in values)}</tr>"


def _element(tag: str, value: object) -> str:
    # A notebook typesets what lies between two dollar signs, unless an element separates them.
    text = html.escape(for_terminal(value)).replace("$", "<span>$</span>")
    return f"<{tag}>{text}</{tag}>"
