"""Turn the bytes of a user's file into text."""

import codecs

import charset_normalizer

# What editors and spreadsheets save, likeliest first. With more, short files are misread.
ENCODINGS = ["utf_8", "cp1252", "utf_16_le", "utf_16_be"]


def encoding_of(data: bytes, name: object) -> str:
    """The encoding of `data`. `name` is its file's name, for the error message."""
    # At the default threshold, a short file with a few symbols is taken for one that is not text.
    matches = charset_normalizer.from_bytes(data, cp_isolation=ENCODINGS, threshold=1)
    if not matches:
        raise ValueError(f"{name} is not a text file. Save it as UTF-8, such as 'CSV UTF-8'.")
    # Not `matches.best()`, which reads about one short UTF-8 file in a hundred as cp1252.
    likeliest = min((each.encoding for each in matches), key=ENCODINGS.index)
    return codecs.lookup(likeliest).name


def decode(data: bytes, name: object) -> str:
    return data.decode(encoding_of(data, name)).removeprefix("\N{BYTE ORDER MARK}")
