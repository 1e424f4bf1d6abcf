"""Fonts for users' names, which may be in any script."""

import warnings

from matplotlib import font_manager, rcParams

from travelator.model.errors import MissingFontWarning


def font_families(text: str) -> list[str]:
    """The usual font, and then any installed ones that have the letters that it lacks."""
    families = list(rcParams["font.family"])
    missing = _lacking(font_manager.findfont(font_manager.FontProperties()), set(text))
    for font in font_manager.fontManager.ttflist:
        if not missing:
            break
        if "Last Resort" in font.name:  # it has a box for every letter
            continue
        still_missing = _lacking(font.fname, missing)
        if still_missing != missing:
            families.append(font.name)
            missing = still_missing
    if missing:
        warning = (
            f"No installed font can draw {text}, so the picture shows boxes. Install one, such as "
            "Noto Sans CJK, or save the HTML report."
        )
        warnings.warn(warning, MissingFontWarning, stacklevel=2)
    return families


def _lacking(font_path: str, letters: set[str]) -> set[str]:
    font = font_manager.get_font(font_path)
    return {letter for letter in letters if not font.get_char_index(ord(letter))}
