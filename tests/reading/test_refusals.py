import gzip
import io
import re
import struct
import zipfile
from pathlib import Path

import pytest

from dor_core.errors import DorError
from dor_core.reading import AmbiguityError, grid, read_table
from dor_core.reading.formats import extent, source

TABLE = "Region,Jobs\nAlpha,1\nBeta,2\n"


def zipped(name, content):
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w") as archive:
        archive.writestr(name, content)
    return file.getvalue()


@pytest.mark.parametrize(
    ("content", "options", "message"),
    [
        (b"", {}, "empty"),
        (b"Region,Jobs\n", {}, "No table was found"),
        (b"%PDF-1.7 \xe2\xe3", {}, "neither a text table nor a workbook"),
        (b"\x89PNG\r\n\x1a\n\x00\x00", {}, "neither a text table nor a workbook"),
        (b"<html><table></table></html>", {}, "web page"),
        (b"PK\x03\x04 cut short", {}, "damaged"),
        (b"\xd0\xcf\x11\xe0 cut short", {}, "damaged"),
        (b"\x1f\x8b cut short", {}, "damaged"),
        (zipped("data.pdf", TABLE), {}, "holds 'data.pdf'"),
        ("Region,Jobs\nPeru,1\nKorea, Rep.,2\nChad,3", {}, "Row 3 has 3 cells but the header has 2"),
        ("Region,Jobs\nAlpha,1,5\nBeta,2,5", {}, "Row 2 has 3 cells"),
        ("Region,Jobs,\nAlpha,1,\nBeta,2,5,\nGamma,3,", {}, "Row 3 has 4 cells"),
        ('Region,Jobs\n"Alpha,1\nBeta,2\n', {}, "Row 2 opens a quotation mark"),
        (TABLE, {"encoding": "klingon"}, "not an encoding"),
        (TABLE.encode() + b"Forl\xec,3", {"encoding": "utf-8"}, "Line 4 is not valid utf-8"),
        (TABLE, {"sheet": "Data"}, "no sheet"),
        (TABLE, {"period": "2020"}, "no periods"),
        ("Region,2019,2020\nAlpha,1,2", {"period": "2021"}, "Choose from 2019, 2020"),
        (TABLE, {"where": {"Regio": "Alpha"}}, "Did you mean 'Region'"),
        (TABLE, {"where": {"Region": "Alfa"}}, "Did you mean 'Alpha'"),
        (TABLE, {"header_rows": [9]}, "last row is 3"),
        (TABLE, {"exclude": ["Alpha", "Beta"]}, "Every row was set aside"),
    ],
)
def test_bad_input_gets_a_plain_message(read, content, options, message):
    with pytest.raises(DorError, match=message):
        read(content, **options)


def test_missing_file(tmp_path):
    with pytest.raises(DorError, match="Cannot open"):
        read_table(tmp_path / "nothing.csv")


def test_short_rows_are_pointed_out(read):
    assert any("ended early, first row 3" in note for note in read("Region,A,B\nAlpha,1,2\nBeta,3\nGamma,5,6").notes)


@pytest.mark.parametrize(
    ("encoding", "names"),
    [
        ("cp1252", ["Forlì", "Südtirol", "Valle d’Aosta"]),
        ("cp1250", ["Łódzkie", "Małopolskie", "Śląskie"]),
        ("cp1250", ["Plzeňský", "Jihočeský", "Středočeský"]),
        ("cp1250", ["Győr", "Békés", "Gödöllő"]),
        ("cp1252", ["São Tomé", "Côte d'Ivoire", "Curaçao", "Åland", "Cáceres"]),
        ("cp1254", ["Şırnak", "Muğla", "Düzce"]),
        ("cp1257", ["Šiaulių", "Panevėžio", "Klaipėdos"]),
        ("cp1251", ["Тверская область", "Тульская область", "Республика Карелия"]),
        ("cp932", ["北海道", "青森県", "岩手県", "さいたま市", "神奈川県", "鹿児島県", "沖縄県"]),
        ("mac_roman", ["Forlì", "Südtirol", "Vallée"]),
        ("cp850", ["Forlì", "Südtirol", "Vallée"]),
    ],
)
def test_code_page_is_guessed_and_named(read, encoding, names):
    table = read(("Region;Jobs\n" + "".join(f"{name};1\n" for name in names)).encode(encoding))
    assert table.alternatives == names
    assert encoding in table.notes[0]


def test_a_few_letters_of_another_alphabet_get_a_question(read):
    content = "Регион;Доход\nМосква;1\nТверь;2".encode("cp1251")
    with pytest.raises(AmbiguityError) as asked:
        read(content)
    assert asked.value.labels["cp1251"] == "Регион"
    assert read(content, encoding="cp1251").alternatives == ["Москва", "Тверь"]


def test_limits_are_at_least_the_promised_ones():
    assert grid.MAX_BYTES >= 50 * 2**20
    assert grid.MAX_ROWS > 10**6


def test_size_limit_also_holds_once_unpacked(read, monkeypatch):
    packed = gzip.compress((TABLE + "\n" * 500).encode())
    assert read(packed).alternatives == ["Alpha", "Beta"]
    monkeypatch.setattr(source, "MAX_BYTES", 200)
    for content in (packed, b"x" * 201):
        with pytest.raises(DorError, match="larger than the limit"):
            read(content)


def test_too_many_rows_or_columns(read):
    with pytest.raises(DorError, match="2,000,000 rows"):
        read(b"a,1\n" * (grid.MAX_ROWS + 1))
    with pytest.raises(DorError, match="16,384 columns"):
        read(b"a," * 20_000)


def test_unpacked_size_of_a_workbook(read, xlsx, monkeypatch):
    monkeypatch.setattr(extent, "MAX_UNPACKED_BYTES", 1000)
    with pytest.raises(DorError, match="unpacks to more"):
        read(xlsx(Data=[["Region", "Jobs"], ["Alpha", 1]]))


def test_far_away_cell(read, xlsx, ods):
    rows = [["Region", "Jobs"], ["Alpha", 1]]
    gap = '<table:table-row table:number-rows-repeated="1000000"><table:table-cell/></table:table-row>'
    far = (
        '<table:table-row><table:table-cell table:number-columns-repeated="16000"/>'
        '<table:table-cell office:value-type="float" office:value="1"/></table:table-row>'
    )
    for book in (
        xlsx(cells={"XFD1048576": 1}, Data=rows),
        xlsx(cells={"Z1000000": 1}, Data=rows),
        ods(rows, gap + far),
    ):
        with pytest.raises(DorError, match=r"sheet 'Data' spans more.*stray cell"):
            read(book)
    assert read(ods(rows, gap)).columns == {"Jobs": [1]}


def test_far_away_cell_in_the_old_excel_format(read):
    book = Path(__file__).with_name("grouped.xls").read_bytes()
    label_in_a3 = struct.pack("<4H", 0xFD, 10, 2, 0)
    with pytest.raises(DorError, match="stray cell"):
        read(book.replace(label_in_a3, struct.pack("<4H", 0xFD, 10, 65535, 255)))


def test_sheet_without_cell_addresses(read, xlsx):
    def without_addresses(book):
        file = io.BytesIO()
        with zipfile.ZipFile(io.BytesIO(book)) as old, zipfile.ZipFile(file, "w") as new:
            for name in old.namelist():
                new.writestr(name, re.sub(rb'<c r="\w+"', b"<c", old.read(name)))
        return file.getvalue()

    rows = [["Region", *(f"Jobs {number}" for number in range(9))], ["Alpha", *range(9)]]
    assert read(without_addresses(xlsx(Data=rows))).columns["Jobs 8"] == [8]
    with pytest.raises(DorError, match="nearly all empty"):
        read(without_addresses(xlsx(cells={"A1000000": 1}, Data=rows)))
