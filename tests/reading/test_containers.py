"""Tables inside archives, web pages and Excel's old XML."""

import io
import zipfile

import pytest

from dor_core.errors import DorError


def zipped(**files):
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(name.replace("_", "."), content)
    return file.getvalue()


def test_archive_gives_its_table_and_offers_the_others(read):
    archive = zipped(Metadata_csv="Country,Rank\nPeru,7\nChad,8\nFiji,9", data_csv="Country,Jobs\nPeru,1\nChad,2")
    table = read(archive)
    assert (table.columns, table.choices.sheets) == ({"Jobs": [1, 2]}, ["data.csv", "Metadata.csv"])
    assert read(archive, **table.options.model_dump()).columns == table.columns
    assert list(read(archive, sheet="Metadata.csv").columns) == ["Rank"]


def test_workbook_in_an_archive(read, xlsx):
    book = xlsx(One=[["Region", "Jobs"], ["A", 1], ["B", 2]], Two=[["Region", "Pay"], ["A", 3], ["B", 4]])
    assert read(zipped(book_xlsx=book), sheet="Two").columns == {"Pay": [3, 4]}


def test_size_limit_holds_inside_an_archive(read, monkeypatch):
    monkeypatch.setattr("dor_core.reading.formats.source.MAX_BYTES", 1000)
    with pytest.raises(DorError, match="larger than the limit"):
        read(zipped(data_csv="Region,Jobs\n" + "Alpha,1\n" * 500))


def test_web_page(read):
    page = """
        <html><style>td { color: red }</style><table><tr><td>Menu</td></tr></table>
        <table><tr><th rowspan=2>Region<th colspan=2>Work<th colspan=2>Health
        <tr><th>Jobs<th>Pay<th>Beds<th>Life
        <tr><td>Alpha&nbsp;&amp; Co<td>1,5<sup>2</sup><td>2<td>3<td>4
        <tr><td>Beta<td>5<td>..<td>7<td>8"""
    table = read(page)
    assert table.alternatives == ["Alpha & Co", "Beta"]
    assert table.columns == {"Jobs": [1.5, 5], "Pay": [2, None], "Beds": [3, 7], "Life": [4, 8]}
    assert table.pillars["Life"] == ("Health",)


def test_excel_xml(read):
    def cell(value, more=""):
        return f'<Cell{more}><Data ss:Type="{"String" if isinstance(value, str) else "Number"}">{value}</Data></Cell>'

    rows = [cell("Region") + cell("Jobs") + cell("Pay"), cell("A") + cell(1.234) + cell(2)]
    rows.append(cell("B") + cell(4, ' ss:Index="3"'))
    body = "".join(f"<Row>{row}</Row>" for row in rows)
    table = read(f'<?xml version="1.0"?><Workbook><Worksheet ss:Name="Data"><Table>{body}</Table></Worksheet>')
    assert (table.columns, table.options.sheet) == ({"Jobs": [1.234, None], "Pay": [2, 4]}, "Data")


def test_far_away_cell_in_markup(read):
    with pytest.raises(DorError, match="limit"):
        read('<Table><Row ss:Index="900000000"><Cell>1</Cell></Row></Table>')
