import datetime

import odfdo
import openpyxl
import pandas as pd
import pytest

import slopes_constraints as sc

KINDS = pytest.mark.parametrize("suffix", ["xlsx", "ods"])


def saved(tmp_path, suffix, **sheets):
    path = tmp_path / f"book.{suffix}"
    with pd.ExcelWriter(path) as writer:
        for name, rows in sheets.items():
            pd.DataFrame([dict(enumerate(row)) for row in rows], dtype=object).to_excel(
                writer, sheet_name=name, header=False, index=False
            )
    return path


@KINDS
def test_a_workbook_is_read_as_a_table(slopes, tmp_path, suffix):
    rows = [["Shop"], [], [None, "x", "y", "z", "rhs"], ["a", 1.125, None, 1, 10], ["b", "1/3", 1, None, 4]]
    path = saved(tmp_path, suffix, empty=[], data=rows)
    assert slopes("solve", str(path)) == slopes("solve", "natural x, y, z; 9x/8 + z = 10; x/3 + y = 4")


@KINDS
def test_other_worksheets_are_named(tmp_path, suffix):
    path = saved(tmp_path, suffix, one=[["x", "y"], [1, -1]], two=[["u", "v"], [1, -2]])
    with pytest.warns(sc.InputWarning, match="one, two only one is read"):
        assert "x" in sc.read(path)
    assert sc.read(path, worksheet="two").solve() == sc.solve("u = 2v")
    with pytest.raises(sc.InputError, match="one, two"):
        sc.read(path, worksheet="three")


@KINDS
@pytest.mark.parametrize(
    "cell", [1 / 3, 0.1 + 0.2 + 1e-15, 10**17, "#DIV/0!", datetime.date(2020, 1, 2), "=1+1"]
)
def test_a_cell_that_holds_no_exact_number_is_refused(tmp_path, suffix, cell):
    with pytest.raises(sc.ParseError, match="line 2"):
        sc.read(saved(tmp_path, suffix, data=[["x", "y", "z"], [1, cell, -1]]))


def test_a_merged_number_is_doubted(tmp_path):
    path = saved(tmp_path, "xlsx", data=[["x", "y", "z"], [1, None, -1], [None, 1, -1]])
    book = openpyxl.load_workbook(path)
    book.active.merge_cells("A2:B2")
    book.save(path)
    with pytest.warns(sc.InputWarning, match="line 2: a merged"):
        sc.read(path)


def test_runs_of_cells_and_rows(tmp_path):
    document, table = odfdo.Document("spreadsheet"), odfdo.Table("data")
    table.set_row_values(0, ["a", "b", "c"])
    for cells, repeats in ([], 5), ([odfdo.Cell(2, repeated=2), odfdo.Cell(-3)], 2), ([], 10**6):
        row = odfdo.Row(repeated=repeats)
        row.extend_cells([*cells, odfdo.Cell(repeated=1000)])
        table.append_row(row)
    document.body.clear()
    document.body.append(table)
    document.save(tmp_path / "book.ods")
    assert str(sc.read(tmp_path / "book.ods")) == str(sc.parse("2a + 2b = 3c; 2a + 2b = 3c"))


@KINDS
def test_a_damaged_workbook(tmp_path, suffix):
    path = saved(tmp_path, suffix, data=[[1, -1]])
    path.write_bytes(path.read_bytes()[:-40])
    with pytest.raises(sc.InputError, match="cannot be read as a workbook"):
        sc.read(path)
