"""Text as editors and spreadsheets save it."""

import codecs
import re

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def decode(raw: bytes) -> str:
    """Go by the byte-order mark, then UTF-8, then cp1252: detectors misread short files.

    Line ends become `\\n` and no-break spaces become spaces. Raises ValueError if it is not text.
    """
    encodings = [encoding for mark, encoding in _MARKS if raw.startswith(mark)][:1]
    if not encodings and b"\0" in raw[:2]:
        encodings = ["utf-16-be" if raw[0] == 0 else "utf-16-le"]
    for encoding in encodings or ("utf-8", "cp1252"):
        try:
            text = raw.decode(encoding)
        except UnicodeDecodeError as error:
            if encoding == "utf-8" and not raw.decode(encoding, "ignore").isascii():
                line = raw.count(b"\n", 0, error.start) + 1
                raise ValueError(
                    f"Line {line} is not UTF-8, though other text is. Retype it."
                ) from None
            continue
        if "\0" not in text:
            text = re.sub("[\ufeff\u200b\ue000\ue001\x1a]", "", text)
            return re.sub("\r+\n|\r", "\n", text).replace("\u00a0", " ")
    raise ValueError("This is not a text file in a known encoding. Save it as UTF-8.")
