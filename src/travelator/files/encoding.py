"""Bytes to text."""

import codecs
import re

from ..model.errors import InputError

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
# Most used first: a later one must read clearly better to be chosen.
_CODE_PAGES = "cp1252 cp850 cp1250 cp1251 cp852 cp866 cp1253 cp1254 cp1257 mac_roman cp932 gb18030 cp949".split()


def wide_encoding(data: bytes) -> str | None:
    """UTF-16 or UTF-32, by its mark or by the zero bytes of plain letters."""
    if marked := next((name for mark, name in _MARKS.items() if data.startswith(mark)), None):
        return marked
    even, odd = data[:400:2].count(0), data[1:400:2].count(0)
    return None if max(even, odd) <= len(data[:400]) / 4 else "utf-16-le" if odd > even else "utf-16-be"


def _guess(data: bytes) -> str:
    from charset_normalizer import from_bytes

    lenient = data[: 1 << 20].decode(errors="replace")
    if len(re.findall(r"[^\0-\x7f\ufffd]", lenient)) > 2 * lenient.count("\ufffd"):  # only a few stray bytes
        return "utf-8"
    fields = [field for field in re.split(rb"[\r\n,;\t|\"]", data[: 1 << 20]) if not field.isascii()]
    sample = b" ".join(fields[:2000]) or b" ".join(re.findall(rb"[\x80-\xff]+", data)[:2000])
    scores = {}
    for rank, page in enumerate(_CODE_PAGES):
        match = from_bytes(sample, cp_isolation=[page], threshold=10, preemptive_behaviour=False).best()
        if match is not None:
            scores[page] = min(match.chaos, 0.1) + _oddness(str(match)) + 0.01 * rank
    return min(scores, key=scores.__getitem__, default="cp850")


def _oddness(sample: str) -> float:
    """The share of accented characters that no word would hold where they stand. Short names need this."""
    odd = total = 0
    for before, char, after in zip(f" {sample}", sample, f"{sample[1:]} ", strict=False):
        if not char.isascii():
            inside = before.isalpha() and after.isalpha()
            latin = ord(char) < 0x250
            beside_ascii = any(other.isascii() and other.isalpha() for other in (before, after))
            total += 1
            if char.isalpha():
                run = latin and inside and not beside_ascii
                odd += run or (beside_ascii and not latin) or (char.isupper() and before.islower()) or char in "ƒ"
            else:
                odd += char not in "°\u2019\u2013\u00a0" and (before.isalpha() or after.isalpha())
    return odd / max(total, 1)


def decode(name: str, data: bytes, encoding: str | None) -> tuple[str, str | None]:
    """The text, and a warning if its encoding was a guess."""
    declared = re.match(rb"<\?xml[^>]*encoding=.(?!utf)([\w-]+)", data[:200], re.I)
    encoding, warning = encoding or wide_encoding(data) or (declared[1].decode() if declared else None), None
    try:
        try:
            text = data.decode(encoding or "utf-8")
        except UnicodeDecodeError:
            if encoding:
                raise
            encoding = _guess(data)
            text = data.decode(encoding, errors="replace")
            warning = f"{name} is not clean UTF-8, and was read as {encoding}. If names look wrong, pass --encoding."
    except LookupError:
        raise InputError(f"Unknown encoding {encoding!r}. Give one such as utf-8, cp1252 or cp850.") from None
    except UnicodeError:
        raise InputError(f"{name} is not {encoding} text. Name its true encoding with --encoding.") from None
    text = text.lstrip("\ufeff").rstrip("\x1a\0")
    if "\0" in text:
        raise InputError(f"{name} is neither text nor a format that can be read. Save it as CSV or GeoJSON.")
    return text, warning


def bare_xml(text: str) -> bytes:
    """Decoded XML as UTF-8, without the declaration that may name another encoding."""
    return re.sub(r"^<\?xml[^>]*>", "", text.lstrip()).encode()
