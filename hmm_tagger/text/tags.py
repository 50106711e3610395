"""What may be a tag, and how many of them there may be."""

from __future__ import annotations

from typing import Dict
from unicodedata import normalize

from ..errors import TaggerError, quote

MOST_TAGS = 2000


class TooMany(TaggerError):
    """A limit was passed, which leaving out a sentence would not mend."""


class TagSet(Dict[str, str]):
    """A tag as written -> the tag in NFC. Each is checked once, when it is first met."""

    def __missing__(self, tag: str) -> str:
        if not isinstance(tag, str) or not tag.isprintable() or not tag or tag != tag.strip():
            raise TaggerError(f"the tag {quote(tag)} is not visible text; retype it")
        if tag.strip('"') and tag[0] == tag[-1] == '"':
            raise TaggerError(f"the tag {tag} is in a spreadsheet's quotes; export without them")
        if len(self) >= MOST_TAGS:
            remedy = "are word and tag swapped, or too many columns joined?"
            raise TooMany(f"over {MOST_TAGS:,} different tags; {remedy}")
        self[tag] = normalize("NFC", tag)
        return self[tag]
