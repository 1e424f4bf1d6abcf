"""Bytes to text."""

import codecs
import re
from typing import NamedTuple

from travelator.model.errors import InputError

_BYTE_ORDER_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_XML_DECLARATION = re.compile(rb"<\?xml[^>]*encoding=.(?!utf)([\w-]+)", re.IGNORECASE)

# Most used first. Each must read better than the one before by the handicap to be chosen.
_CODE_PAGES = (
    "cp1252 cp850 cp1250 cp1251 cp852 cp866 cp1253 cp1254 cp1257 mac_roman cp932 gb18030 cp949"
).split()
_HANDICAP = 0.01
_MOST_CHAOS = 0.1  # charset-normalizer's own score is unreliable beyond this, on short names
_FALLBACK_CODE_PAGE = "cp850"  # every byte is a character in it
_BYTES_LOOKED_AT = 1 << 20
_FIELDS_LOOKED_AT = 2000
_FIELD_END = re.compile(rb"[,;\t|\"]")
_MARKS_IN_WORDS = "°\u2019\u2013\u00a0"
_END_OF_LATIN = 0x250


class Decoded(NamedTuple):
    """Text, with a warning if its encoding was a guess."""

    text: str
    warning: str | None


def decode(name: str, data: bytes, encoding: str | None = None) -> Decoded:
    """By the encoding that is given or that the file states, else as UTF-8, else by a guess."""
    encoding = encoding or wide_encoding(data) or _declared_encoding(data)
    warning = None
    if encoding:
        text = _decode_as(encoding, name, data)
    else:
        encoding, warning = encoding_of(name, data)
        text = data.decode(encoding, errors="replace")

    text = text.lstrip("\ufeff").rstrip("\x1a\0")  # a byte order mark, and DOS's end of file
    if "\0" in text:
        raise InputError(
            f"{name} is neither text nor a format that can be read. Save it as CSV or GeoJSON."
        )
    return Decoded(text, warning)


def encoding_of(name: str, data: bytes) -> tuple[str, str | None]:
    """UTF-8 if the data is that throughout. Else a guess, and a warning that says so."""
    if is_utf8(data):
        return "utf-8", None
    guess = _guess_encoding(data)
    warning = (
        f"{name} is not clean UTF-8, and was read as {guess}. If names look wrong, pass --encoding."
    )
    return guess, warning


def is_utf8(data: bytes) -> bool:
    """From its first byte to its last."""
    if data.isascii():
        return True
    try:
        data.decode()
    except UnicodeDecodeError:
        return False
    return True


def check_encoding(encoding: str) -> None:
    """Refuse a name that is not that of a text encoding."""
    try:
        "a".encode(encoding)
    except LookupError:
        raise InputError(
            f"Unknown encoding {encoding!r}. Give one such as utf-8, cp1252 or cp850."
        ) from None


def wide_encoding(data: bytes) -> str | None:
    """UTF-16 or UTF-32, known by its mark or by the zero bytes of plain letters."""
    for mark, encoding in _BYTE_ORDER_MARKS.items():
        if data.startswith(mark):
            return encoding
    start = data[:400]
    even_zeros = start[::2].count(0)
    odd_zeros = start[1::2].count(0)
    if max(even_zeros, odd_zeros) <= len(start) / 4:
        return None
    return "utf-16-le" if odd_zeros > even_zeros else "utf-16-be"


def bare_xml(text: str) -> bytes:
    """Decoded XML as UTF-8, without the declaration that may name another encoding."""
    return re.sub(r"^<\?xml[^>]*>", "", text.lstrip()).encode()


def _declared_encoding(data: bytes) -> str | None:
    declaration = _XML_DECLARATION.match(data[:200])
    return declaration[1].decode() if declaration else None


def _decode_as(encoding: str, name: str, data: bytes) -> str:
    check_encoding(encoding)
    try:
        return data.decode(encoding)
    except UnicodeError:
        raise InputError(
            f"{name} is not {encoding} text. Name its true encoding with --encoding."
        ) from None


def _guess_encoding(data: bytes) -> str:
    """The code page in which the fields that are not ASCII read most like words."""
    from charset_normalizer import from_bytes

    fields = [field for line in _lines_beyond_ascii(data) for field in _FIELD_END.split(line)]
    fields = [field for field in fields if not field.isascii()]
    sample = b" ".join(fields[:: 1 + len(fields) // _FIELDS_LOOKED_AT])[:_BYTES_LOOKED_AT]
    as_utf8 = sample.decode(errors="replace")
    sound_characters = len(re.findall(r"[^\0-\x7f\ufffd]", as_utf8))
    if sound_characters > 2 * as_utf8.count("\ufffd"):  # only a few bytes are stray
        return "utf-8"

    scores = {}
    for rank, page in enumerate(_CODE_PAGES):
        matches = from_bytes(sample, cp_isolation=[page], threshold=10, preemptive_behaviour=False)
        match = matches.best()
        if match is not None:
            scores[page] = min(match.chaos, _MOST_CHAOS) + _oddness(str(match)) + _HANDICAP * rank
    return min(scores, key=lambda page: scores[page], default=_FALLBACK_CODE_PAGE)


def _lines_beyond_ascii(data: bytes) -> list[bytes]:
    """Some, from all along the file."""
    lines = [line for line in data.splitlines() if not line.isascii()]
    return lines[:: 1 + len(lines) // _FIELDS_LOOKED_AT]


def _oddness(text: str) -> float:
    """The share of the characters beyond ASCII that no word would hold where they stand."""
    in_context = zip(f" {text}", text, f"{text[1:]} ", strict=False)
    odd = [_is_odd(before, char, after) for before, char, after in in_context if not char.isascii()]
    return sum(odd) / max(len(odd), 1)


def _is_odd(before: str, char: str, after: str) -> bool:
    if not char.isalpha():
        return char not in _MARKS_IN_WORDS and (before.isalpha() or after.isalpha())
    if char == "ƒ" or (char.isupper() and before.islower()):
        return True
    is_beside_ascii = any(other.isascii() and other.isalpha() for other in (before, after))
    if ord(char) >= _END_OF_LATIN:
        return is_beside_ascii  # two scripts in one word
    return before.isalpha() and after.isalpha() and not is_beside_ascii  # three accents in a row
