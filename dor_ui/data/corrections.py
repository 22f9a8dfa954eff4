"""One file in the preview: its main choices, how it was read, and a way to correct each guess."""

import re
from collections.abc import Callable, Mapping, Sequence
from typing import Any

import pandas as pd
import streamlit as st
from xlsxwriter.utility import xl_col_to_name

from dor_core.reading import AmbiguityError
from dor_core.reading.options import LATEST
from dor_core.wording import counted
from dor_ui.data import ratings
from dor_ui.data.edits import bullets, height
from dor_ui.data.sources import Source, intake
from dor_ui.text import plain

_BOX = 215
# A column with more values names the indicators, which the list of ticks serves better.
_FEW_VALUES = 12
_LABELS = {
    "sheet": "Sheet",
    "rating": "Rank on a column of words",
    "period": "Period",
    "layout": "Shape of the table",
    "header_rows": "Rows with the headings",
    "last_row": "Last row of data",
    "unit_column": "Column with the names",
    "code_column": "Column with the codes",
    "period_column": "Column with the periods",
    "value_column": "Column with the values",
    "decimal": "Decimal mark",
    "separator": "Between the columns",
    "encoding": "Character set",
    "text_columns": "Read as labels, not as values",
    "number_columns": "Read as values",
    "missing": "Also means “missing”",
    "duplicates": "When rows disagree",
    "include": "Take back in",
    "exclude": "Set aside as well",
    "where": "Breakdown",
}
_CHOICES = {
    "layout": {"wide": "Values side by side", "long": "One value in each row", "units_as_columns": "Names across"},
    "decimal": {".": "Point (1,234.5)", ",": "Comma (1.234,5)"},
    "duplicates": {"first": "Keep the first", "last": "Keep the last", "missing": "Leave the value missing"},
    "separator": {",": "Comma", ";": "Semicolon", "\t": "Tab", "|": "Bar", " ": "Space"},
    "encoding": {
        "utf-8": "Unicode (UTF-8)",
        "utf-16": "Unicode (UTF-16)",
        "cp1252": "Western European",
        "cp1250": "Central European",
        "cp1251": "Cyrillic",
        "cp1253": "Greek",
        "cp1254": "Turkish",
        "cp1257": "Baltic",
        "cp1256": "Arabic",
        "mac_roman": "Old Macintosh",
        "cp932": "Japanese",
        "gb18030": "Chinese",
        "cp949": "Korean",
    },
}


def show_choices(source: Source) -> None:
    """One line for the file, and whatever stands in the way of reading it."""
    reading = source.reading
    with st.container(horizontal=True, vertical_alignment="bottom"):
        st.markdown(f":material/description: **{plain(source.name)}**", width="stretch")
        _main_choices(source)
        st.button("Remove", f"remove_{source.id}", on_click=intake().remove, args=(source,), type="tertiary")
    if reading.metadata:
        st.caption("The COINr metadata gives the pillars, directions and denominators. Its weights are not used.")
    if reading.error:
        _obstacle(source)


def show_details(source: Source) -> None:
    reading = source.reading
    if len(intake().sources) > 1 and (reading.table or reading.error):
        st.markdown(f"**{plain(source.name)}**")
    if (table := reading.table) and table.notes:
        with st.expander(f"How the file was read ({counted(len(table.notes), 'note')})"):
            st.markdown(bullets(map(in_page_words, table.notes)))
    if reading.table or reading.error:
        if reading.last_good.alternatives:
            _folded(source, f"Rows set aside ({len(reading.last_good.set_aside)})", "rows", _rows)
        _folded(source, "Correct how the file was read", "guesses", _guesses)
    if len(reading.sheets) > 1:
        st.button("Add another sheet", f"more_{source.id}", on_click=intake().add_sheet, args=(source,))


def in_page_words(message: object) -> str:
    """The reader names its options as the command line does."""

    def label(flag: re.Match[str]) -> str:
        return f"“{_LABELS[option]}”" if (option := flag[1].replace("-", "_")) in _LABELS else flag[0]

    return re.sub(r"(?<=[ (])--([a-z-]+)", label, str(message))


def _folded(source: Source, label: str, key: str, draw: Callable[[Source], None]) -> None:
    key = f"{key}_{source.id}"
    # The label counts rows, and a new label would close the fold.
    with st.expander(label, st.session_state.get(key, False), key=key, on_change="rerun") as fold:
        if fold.open:
            draw(source)


def _obstacle(source: Source) -> None:
    if isinstance(error := source.error, AmbiguityError):
        st.warning(f"**One question.** {plain(in_page_words(error.question))}", icon=":material/help:")
        with st.container(horizontal=True):
            for number, (answer, label) in enumerate(error.labels.items()):
                key = f"answer_{source.id}_{number}"
                text = label[:1].upper() + label[1:]
                if error.option == "decimal":
                    # "It means 1.234" is itself ambiguous to someone who writes thousands with a point.
                    text += f": the decimal mark is a {'point' if answer == '.' else 'comma'}"
                st.button(plain(text), key, on_click=source.correct, args=(error.option, answer), wrap=True)
    else:
        st.error(plain(in_page_words(error)), icon=":material/error:")
    if source.given:
        st.button("Forget my corrections", f"forget_{source.id}", on_click=source.forget_corrections)


def _value(source: Source, option: str) -> Any:
    return source.given.get(option, getattr(source.reading.last_good.options, option))


def _bind(source: Source, option: str, value: Any, convert: Callable[[Any], Any] = lambda x: x, part: str = "") -> Any:
    key = f"read_{source.id}_{option}{part}"
    st.session_state[key] = value
    return {"key": key, "on_change": lambda: source.correct(option, convert(st.session_state[key]))}


def _select(source: Source, option: str, choices: Mapping[str, str], **options: Any) -> None:
    value = _value(source, option)
    value = "" if value is None and "" in choices else value
    choices = {**choices} if value is None or value in choices else {value: value, **choices}
    # Esc empties a box that may be empty, so only one that has no value may be.
    index = None if value is None else 0
    options |= _bind(source, option, value)
    st.selectbox(_LABELS[option], list(choices), index, choices.__getitem__, placeholder="Not needed", **options)


def _several(source: Source, option: str, choices: Sequence[Any], **options: Any) -> None:
    chosen = list(_value(source, option) or ())
    bound = _bind(source, option, chosen, tuple)
    st.multiselect(_LABELS[option], list(dict.fromkeys([*chosen, *choices])), placeholder="None", **bound, **options)


def _main_choices(source: Source) -> None:
    sheets, choices = source.reading.sheets, source.reading.last_good.choices
    if len(sheets) > 1:
        _select(source, "sheet", {sheet: sheet for sheet in sheets}, width=_BOX)
    if len(choices.periods) > 1:
        periods = {
            period: f"{period} ({'a forecast' if period in choices.forecasts else f'{share:.0%} of the values'})"
            for period, share in reversed(choices.periods.items())
        }
        _select(source, "period", {LATEST: "The latest value of each", **periods}, width=_BOX)
        if _value(source, "period") != LATEST:
            st.checkbox("Keep all, for trends", **_bind(source, "keep_periods", _value(source, "keep_periods")))
    for column, values in choices.breakdowns.items():
        if len(values) <= _FEW_VALUES:
            _breakdown(source, column, values)


def _breakdown(source: Source, column: str, values: list[str]) -> None:
    given = source.given.get("where", {})
    kept = given.get(column, source.reading.last_good.options.where.get(column, ()))
    kept = [kept] if isinstance(kept, str) else list(kept)

    def where(chosen: list[str]) -> dict[str, Any]:
        # Left empty, the reader would fall back on the total, and the box could never be cleared.
        return given | {column: tuple(chosen or values)}

    bound = _bind(source, "where", [] if kept == values else kept, where, column)
    options = list(dict.fromkeys([*values, *kept]))
    st.multiselect(plain(column), options, placeholder=f"All {len(values):,}", width=_BOX, **bound)


def _rows(source: Source) -> None:
    table = source.reading.last_good
    if table.set_aside:
        reasons = pd.DataFrame({"Row": list(table.set_aside), "Why it is not ranked": list(table.set_aside.values())})
        st.dataframe(reasons, hide_index=True, height=height(len(reasons), 6))
    left, right = st.columns(2)
    with left:
        _several(source, "include", [row for row in table.set_aside if row not in _value(source, "exclude")])
    with right:
        _several(source, "exclude", [row for row in table.alternatives if row not in _value(source, "include")])


def _guesses(source: Source) -> None:
    columns = source.reading.last_good.choices.columns
    if rows := source.reading.top_rows:
        st.caption(f"The first {counted(len(rows), 'row')} of the file, as they stand.")
        top = pd.DataFrame([row[:60] for row in rows], range(1, len(rows) + 1)).fillna("")
        st.dataframe(top.rename(columns=xl_col_to_name), height=height(len(rows), 8))
    with st.grid(3, min_column_width=220):
        _several(source, "header_rows", range(1, max(len(rows), 30) + 1))
        last = _bind(source, "last_row", _value(source, "last_row"))
        st.number_input(_LABELS["last_row"], min_value=0, value=None, step=1, **last)
        for option in (
            "layout",
            "decimal",
            "duplicates",
            *(() if source.reading.sheets else ("separator", "encoding")),
        ):
            _select(source, option, _CHOICES[option])
        if columns:
            named = {column: column for column in columns}
            _select(source, "unit_column", named)
            _select(source, "code_column", {"": "None", **named})
            _select(source, "period_column", {"": "None", **named})
            if _value(source, "layout") == "long":
                _select(source, "value_column", named)
            _several(source, "text_columns", columns)
            _several(source, "number_columns", columns)
        for column, values in source.reading.last_good.choices.breakdowns.items():
            if len(values) > _FEW_VALUES:
                _breakdown(source, column, values)
        _several(source, "missing", ["-999", "-99", "9999", "0"], accept_new_options=True)
    ratings.show_others(source)
    if source.given and not source.error:
        st.button("Forget my corrections", f"forget_{source.id}", on_click=source.forget_corrections)
