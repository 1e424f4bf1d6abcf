"""The fast reader of large files gives what the slow one gives, or steps back."""

import io
from types import SimpleNamespace

import pytest
from checks import warnings_of

import travelator as tv
from travelator.files.formats import delimited, large_delimited, registry

ROWS = "id,x,y\n" + "".join(f"{k:05},{k}.25,{k % 7}.5\n" for k in range(6000))


def outcome(file):
    try:
        places = tv.read_places(file)
    except tv.InputError as error:
        return str(error)
    return places.xy.tolist(), list(places.ids), warnings_of(places)


@pytest.mark.parametrize(
    "change",
    [
        str,
        lambda text: text.replace(",", ";").replace(".", ","),
        lambda text: "Title\n\n" + text.replace("\n", "\r\n"),
    ],
    ids=["commas", "semicolons", "title"],
)
@pytest.mark.parametrize(
    ("last_rows", "is_tidy"),
    [
        ("", True),
        ("Ärger,,\n\n", True),
        (f"{'long ' * 40},1.5,2.5\n", False),
        ("Bad,abc,1\n", False),
        ("Wide,1,2,3\n", False),
    ],
)
def test_a_large_file_is_read_as_a_small_one_is(write, monkeypatch, change, last_rows, is_tidy):
    file = write("a.csv", change(ROWS + last_rows))
    as_small = outcome(file)

    slow_reads = []

    def read_slowly(file):
        slow_reads.append(file)
        return delimited.read(file)

    monkeypatch.setattr(registry, "FORMATS", [*registry.FORMATS[:-1], registry.Format(read_slowly)])
    monkeypatch.setattr(large_delimited, "FEWEST_BYTES", 0)
    assert outcome(file) == as_small
    assert len(slow_reads) == (0 if is_tidy else 1)


def test_a_large_file_with_doubtful_marks_asks_too(write, monkeypatch):
    monkeypatch.setattr(large_delimited, "FEWEST_BYTES", 0)
    with pytest.raises(tv.InputError, match="--decimal"):
        tv.read_places(write("a.csv", "x;y\n" + "1.234;950\n" * 100))


def test_the_encoding_is_judged_from_the_whole_file(write, monkeypatch):
    monkeypatch.setattr(large_delimited, "FEWEST_BYTES", 0)
    names = ["München", "Köln Süd", "Düsseldorf"]
    text = ROWS + ROWS.partition("\n")[2] * 12 + "".join(f"{name},1,2\n" for name in names)
    places = tv.read_places(write("a.csv", text, "cp850"), id="id")
    assert list(places.ids[-3:]) == names
    assert "read as cp850" in warnings_of(places)


@pytest.mark.parametrize(
    ("content", "is_utf8"),
    [
        (b"abc" + "é".encode() + b"abc", True),
        (b"abc\xc3" + b"abcd" + b"\xa9abc", False),  # the two halves of é, with plain text between
        (b"abcdabc\xc3", False),
    ],
)
def test_a_letter_may_span_two_pieces_of_the_survey(content, is_utf8, monkeypatch):
    monkeypatch.setattr(large_delimited, "_BYTES_AT_ONCE", 4)
    file = SimpleNamespace(open=lambda: io.BytesIO(content))
    assert large_delimited._survey(file) == (is_utf8, False)
