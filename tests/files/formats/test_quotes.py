"""Quotes that span lines, rightly or not."""

import csv
import io

import pytest
from checks import warnings_of
from hypothesis import given
from hypothesis import strategies as st

import travelator as tv
from travelator.files.formats import large_delimited
from travelator.files.formats.quotes import split_lines


@pytest.mark.parametrize("is_large", [False, True])
@pytest.mark.parametrize("template", ["{name},{k},1", "{k},1,{name}"])
@pytest.mark.parametrize("later", ['"Mill', 'Pipe 12"', '"Quoted, rightly"', "Plain"])
def test_a_stray_quote_loses_no_row(write, monkeypatch, is_large, template, later):
    names = [f"{'A long name ' * 6}{k}" for k in range(1500)]
    names[1000] = '"Old Mill'
    names[1400] = later
    rows = [template.format(name=name, k=k) for k, name in enumerate(names)]
    header = template.format(name="name", k="x").replace("1", "y")
    if is_large:
        monkeypatch.setattr(large_delimited, "FEWEST_BYTES", 0)
    places = tv.read_places(write("a.csv", "\n".join([header, *rows])))
    assert places.xy[:, 0].tolist() == list(range(1500))


@pytest.mark.parametrize(
    "cell",
    ["Old\nMill", "1 High St, Leith\nEH6, UK", "a,b,c\nd", "POLYGON ((0 0,\n1 0,\n1 1,\n0 0))"],
)
def test_a_cell_may_span_lines_also_beside_a_stray_quote(cell):
    text = f'note,x,y\n"Old Mill,0,0\nPlain,5,5\n"{cell}",1,2\n"Quoted",3,4\n'
    assert tv.read_places(io.StringIO(text)).xy.tolist() == [[0, 0], [5, 5], [1, 2], [3, 4]]


@given(st.lists(st.text('ab ,"\n', max_size=8).map(str.strip), min_size=1, max_size=8))
def test_what_a_csv_writer_wrote_is_split_as_it_was_written(names):
    rows = [[name, str(k), "2"] for k, name in enumerate(names)]
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows(rows)
    assert [row.cells for row in split_lines(text.getvalue().splitlines(True), ",")] == rows


@pytest.mark.parametrize(
    "row",
    [
        '1,"Flat 1, High St, Soho\nLondon, W1, UK",0,0,',
        '1,A,0,0,"Town Hall\n12, High St, Soho, London, UK"',
        '1,A,0,0,"Rooms:\nA, 1200, 1400, 1600, 1800"',
        '1,A,0,0,"Rooms:\n7, B, 1200, 1400, and more"',
    ],
)
def test_an_address_over_two_lines_is_one_cell(row):
    places = tv.read_places(io.StringIO(f"id,address,x,y,note\n{row}\n2,B,3,4,\n"))
    assert (places.xy.tolist(), warnings_of(places)) == ([[0, 0], [3, 4]], "")


def test_a_quote_that_was_read_as_a_letter_is_warned_of():
    places = tv.read_places(io.StringIO('x,y,name\n0,0,"Old Mill\n3,4,Pipe 12"\n'))
    assert len(places) == 2
    assert "does not close in 1 row (2)" in warnings_of(places)
