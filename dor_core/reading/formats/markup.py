"""Tables in a web page or in Excel's old XML format, which several offices export under the name '.xls'."""

import re
from html.parser import HTMLParser

from dor_core.errors import DorError
from dor_core.reading.grid import MAX_COLUMNS, Cell, Grid, Span, check_size, tidy_rows


def read_markup(text: str) -> dict[str, Grid]:
    """Each table that has cells, by its name."""
    parser = _Tables()
    try:
        parser.feed(text)
        parser.close()
    except AssertionError as error:  # How the parser refuses a declaration that it does not know.
        raise DorError("The web page is damaged. Open it in a spreadsheet and save it as xlsx.") from error
    for table in parser.open:
        table.close_cell()
    grids = {table.name: Grid(tidy_rows(table.rows), merged=table.merged) for table in parser.tables}
    return {name: grid for name, grid in grids.items() if grid.rows}


def _whole(text: str | None, default: int) -> int:
    return int(text) if text and re.fullmatch(r"[0-9]{1,9}", text) else default


class _Table:
    def __init__(self, name: str) -> None:
        self.name = name
        self.rows: list[list[Cell]] = []
        self.merged: list[Span] = []
        self.covered: dict[int, int] = {}
        """For a column, the number of rows that cells from above reach down to."""
        self.column: int | None = None
        self.text: list[str] = []
        self.is_number = False

    def open_row(self, index: int) -> None:
        self.close_cell()
        check_size(index, 1)
        self.rows += [[] for _ in range(max(index - len(self.rows), 1))]

    def open_cell(self, index: int, across: int, down: int) -> None:
        self.close_cell()
        if not self.rows:
            self.open_row(0)
        row, top = self.rows[-1], len(self.rows) - 1
        column = max(index - 1, len(row))
        while self.covered.get(column, 0) > top:
            column += 1
        end = column + min(max(across, 1), MAX_COLUMNS)
        check_size(top + 1, end)
        row += [""] * (end - len(row))
        if down > 1:
            self.covered |= dict.fromkeys(range(column, end), top + down)
        if down > 1 or across > 1:
            self.merged.append(((top, column), (top + max(down, 1) - 1, end - 1)))
        self.column = column

    def close_cell(self) -> None:
        if self.column is not None:
            text = "".join(self.text)
            is_number = self.is_number and re.fullmatch(r"-?[0-9]{1,30}(\.[0-9]+)?([eE][-+]?[0-9]{1,2})?", text)
            self.rows[-1][self.column] = float(text) if is_number else text
        self.column, self.text, self.is_number = None, [], False


class _Tables(HTMLParser):
    # Footnote marks in superscript would join the digits before them.
    _UNSEEN = ("script", "style", "sup", "comment")

    def __init__(self) -> None:
        super().__init__()
        self.tables: list[_Table] = []
        self.open: list[_Table] = []
        self.sheet = self.unseen = ""

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        tag, given = tag.rpartition(":")[2], {key.rpartition(":")[2]: value for key, value in attrs}
        if tag == "worksheet":
            self.sheet = given.get("name") or ""
        elif tag == "table":
            self.tables.append(_Table(self.sheet or f"Table {len(self.tables) + 1}"))
            self.open.append(self.tables[-1])
        elif self.open and tag in ("tr", "row"):
            self.open[-1].open_row(_whole(given.get("index"), 0))
        elif self.open and tag in ("td", "th", "cell"):
            across = _whole(given.get("colspan"), _whole(given.get("mergeacross"), 0) + 1)
            down = _whole(given.get("rowspan"), _whole(given.get("mergedown"), 0) + 1)
            self.open[-1].open_cell(_whole(given.get("index"), 0), across, down)
            self.unseen = ""
        elif self.open and tag == "data" and not self.unseen:
            self.open[-1].is_number = given.get("type") == "Number"
        elif tag in self._UNSEEN:
            self.unseen = self.unseen or tag
        elif tag in ("br", "p", "div"):
            self.handle_data(" ")

    def handle_endtag(self, tag: str) -> None:
        tag = tag.rpartition(":")[2]
        if tag == self.unseen:
            self.unseen = ""
        elif self.open and tag in ("td", "th", "cell", "table"):
            self.open[-1].close_cell()
            if tag == "table":
                self.open.pop()

    def handle_data(self, data: str) -> None:
        if self.open and self.open[-1].column is not None and not self.unseen:
            self.open[-1].text.append(data)
