"""An analyst's Markdown and HTML as blocks."""

import re
from collections.abc import Callable
from html import unescape
from html.parser import HTMLParser
from typing import Any

import mistune

from peda.report.content.elements import Block

Token = dict[str, Any]
FindPicture = Callable[[str], Block | None]

_LINE_LETTERS = 105  # the letters that fit across the page in a table
_CELL_PADDING = 2


def from_markdown(source: str, find_picture: FindPicture) -> list[Block]:
    """Headings, emphasis, lists, quotes, links, tables, code and pictures. Mathematics stays as typed."""
    tokens: Any = mistune.create_markdown(renderer=None, plugins=["table", "strikethrough"])(source)
    return _blocks(tokens, find_picture)


def _blocks(tokens: list[Token], find_picture: FindPicture) -> list[Block]:
    found: list[Block] = []
    for token in tokens:
        kind, children, options = token["type"], token.get("children", []), token.get("attrs", {})
        if kind in ("paragraph", "block_text"):
            found.append({"type": "paragraph", "body": _inline(children, find_picture)})
        elif kind == "heading":
            # "#" and "##" both start a section, since the title is the cover's.
            level = max(options["level"] - 1, 1)
            found.append({"type": "heading", "level": level, "body": _inline(children, find_picture)})
        elif kind == "list":
            items = [_blocks(item["children"], find_picture) for item in children]
            numbering = {"first": options.get("start", 1)} if options["ordered"] else {}
            found.append({"type": "list", "items": items} | numbering)
        elif kind == "block_quote":
            found.append({"type": "quote", "items": _blocks(children, find_picture)})
        elif kind == "block_code":
            found.append({"type": "verbatim", "body": token["raw"].rstrip()})
        elif kind == "block_html":
            found += from_html(token["raw"])
        elif kind == "thematic_break":
            found.append({"type": "rule"})
        elif kind == "table":
            lines = [children[0], *(row for body in children[1:] for row in body["children"])]
            header, *rows = (
                [_inline(cell["children"], find_picture) for cell in line["children"]] for line in lines
            )
            sides = ("r" if cell["attrs"]["align"] == "right" else "l" for cell in lines[0]["children"])
            found.append(_table([header], rows, "".join(sides)))
    return found


def _inline(tokens: list[Token], find_picture: FindPicture) -> list[object]:
    found: list[object] = []
    for token in tokens:
        kind, body = token["type"], _inline(token.get("children", []), find_picture)
        if kind in ("strong", "emphasis", "strikethrough"):
            found.append({"type": kind, "body": body})
        elif kind == "codespan":
            found.append({"type": "code", "body": token["raw"]})
        elif kind == "link" and re.match("https?://|mailto:", token["attrs"]["url"]):
            found.append({"type": "link", "address": unescape(token["attrs"]["url"]), "body": body})
        elif kind == "image" and (picture := find_picture(token["attrs"]["url"])):
            found.append({"type": "image", "picture": picture})
        elif kind == "softbreak":
            found.append(" ")
        elif kind == "linebreak" or re.fullmatch(r"<br\s*/?>", token.get("raw", "")):
            found.append("\n")
        else:
            found.append(body or unescape(token.get("raw", "")))
    return found


def _table(header: list[Any], rows: list[Any], align: str) -> Block:
    return {"type": "table", "header": header, "rows": rows, "align": align, "widths": [], "total": False}


def from_html(source: str) -> list[Block]:
    """The tables in HTML, such as a DataFrame's, and its other text as plain paragraphs."""
    reader = _HtmlReader()
    reader.feed(source)
    reader.close()
    reader.end_paragraph()
    return reader.blocks


class _HtmlReader(HTMLParser):
    def __init__(self) -> None:
        super().__init__()
        self.blocks: list[Block] = []
        self._text = ""
        self._cells: dict[tuple[int, int], str] = {}  # by row and column
        self._row = self._column = -1
        self._header_rows = self._label_columns = 0

    def end_paragraph(self) -> None:
        if words := self._take_text():
            self.blocks.append({"type": "paragraph", "body": words})

    def handle_data(self, data: str) -> None:
        if self.cdata_elem is None:  # not a script or a style
            self._text += data

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        if tag == "tr":
            self.end_paragraph()
            self._row, self._column = self._row + 1, 0
        elif tag in ("td", "th"):
            while (self._row, self._column) in self._cells:
                self._column += 1
            spans = {name: int(value) for name, value in attrs if value and value.isdecimal()}
            for row in range(spans.get("rowspan", 1)):
                for column in range(spans.get("colspan", 1)):
                    self._cells[self._row + row, self._column + column] = ""
            if tag == "th" and 0 < self._header_rows <= self._row:
                self._label_columns = max(self._label_columns, self._column + 1)
        elif tag == "br":
            self._text += " "

    def handle_endtag(self, tag: str) -> None:
        if tag in ("td", "th"):
            self._cells[self._row, self._column] = self._take_text()
        elif tag == "thead":
            self._header_rows = self._row + 1
        elif tag == "table" and self._cells:
            columns = range(1 + max(column for _, column in self._cells))
            rows = [[self._cells.get((row, each), "") for each in columns] for row in range(self._row + 1)]
            self.blocks += _narrow_tables(rows, self._header_rows, max(self._label_columns, 1))
            self._cells, self._row, self._header_rows, self._label_columns = {}, -1, 0, 0
        elif self._row < 0 and re.fullmatch(r"p|div|li|h\d", tag):
            self.end_paragraph()

    def _take_text(self) -> str:
        text, self._text = " ".join(self._text.split()), ""
        return text


def _narrow_tables(rows: list[list[str]], header_rows: int, label_columns: int) -> list[Block]:
    """A table too wide for the page, as several that each repeat the rows' labels."""
    letters = [
        _CELL_PADDING + max((len(word) for cell in column for word in cell.split()), default=0)
        for column in zip(*rows, strict=True)
    ]
    labels = list(range(min(label_columns, len(letters))))
    parts = [labels.copy()]
    for column in range(len(labels), len(letters)):
        if parts[-1] != labels and sum(letters[each] for each in [*parts[-1], column]) > _LINE_LETTERS:
            parts.append(labels.copy())
        parts[-1].append(column)
    tables = []
    for part in parts:
        cut = [[row[column] for column in part] for row in rows]
        tables.append(_table(cut[:header_rows], cut[header_rows:], ("l" * len(labels)).ljust(len(part), "r")))
    return tables
