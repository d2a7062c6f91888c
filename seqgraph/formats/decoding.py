"""From bytes to text: by the user's word, the file's own marks, or the bytes themselves."""

import codecs
import re
from collections.abc import Iterator
from itertools import chain

from seqgraph.errors import ParameterError
from seqgraph.runtime.notices import notice

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",  # before UTF-16, whose mark it starts with
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8",
}
_XML_DECLARATION = re.compile(rb"""\s*<\?xml[^>]*?encoding\s*=\s*["']([\w.-]+)["']""")
# Western words have an accent here and there; other scripts fill whole words with high bytes.
_NOT_WESTERN = re.compile(rb"[\x80-\xff]{4}|[\x81\x8d\x8f\x90\x9d]")


def decode(chunks: Iterator[bytes], name: str, encoding: str | None) -> Iterator[str]:
    """Decode chunk by chunk; a UnicodeDecodeError's `start` is the first byte at fault."""
    first = next(chunks, b"")
    chunks = chain([first], chunks)
    if encoding is not None and not _is_known(encoding):
        raise ParameterError(f"unknown encoding {encoding!r}; try utf-8, utf-16 or cp1252")
    encoding = encoding or _marked_encoding(first)
    return _decode_as(chunks, encoding) if encoding else _decode_unmarked(chunks, name)


def _marked_encoding(start: bytes) -> str | None:
    for mark, encoding in _MARKS.items():
        if start.startswith(mark):
            return encoding
    if re.match(rb"([\t-~]\x00){3}", start):
        return "utf-16-le"
    if re.match(rb"(\x00[\t-~]){3}", start):
        return "utf-16-be"
    if declaration := _XML_DECLARATION.match(start):
        declared = declaration[1].decode()
        # Editors re-save a file and leave its "UTF-8" or "UTF-16" standing; the bytes tell better.
        if _is_known(declared) and not declared.lower().startswith("utf"):
            return declared
    return None


def _is_known(encoding: str) -> bool:
    try:
        "a".encode(encoding)
    except (LookupError, TypeError, ValueError):
        return False
    return True


def _decode_as(chunks: Iterator[bytes], encoding: str) -> Iterator[str]:
    return codecs.iterdecode(chunks, encoding)


def _decode_unmarked(chunks: Iterator[bytes], name: str) -> Iterator[str]:
    """UTF-8, or else Windows-1252 if nothing in the file is UTF-8 and it looks Western."""
    only_ascii = True
    try:
        for text in _decode_as(chunks, "utf-8"):
            only_ascii = only_ascii and text.isascii()
            yield text
    except UnicodeDecodeError as error:
        if not only_ascii or not _is_western(error.object):
            raise
        notice(f"{name} is not UTF-8, so it is read as Windows-1252; set --encoding if it is not")
        for chunk in chain([error.object], chunks):
            if not _is_western(chunk):
                start = next(place for place, byte in enumerate(chunk) if byte > 127)
                raise UnicodeDecodeError("Windows-1252", chunk, start, start + 1, "") from None
            yield chunk.decode("cp1252")


def _is_western(data: bytes) -> bool:
    return data.decode("utf-8", "ignore").isascii() and not _NOT_WESTERN.search(data)
