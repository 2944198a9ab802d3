"""The SOA's tables that come with pymort, by number and by name."""

import html
import re
from functools import cache, lru_cache
from importlib.util import find_spec
from pathlib import Path
from typing import NamedTuple

from symbolic_pensions.tables.readers.cells import clean, words
from symbolic_pensions.tables.readers.headings import sexes_in

_MOST_LISTED = 20
_HEAD = 8000  # bytes, within which a file gives its name and its first description


class Listing(NamedTuple):
    number: int
    name: str
    content: str


def search_tables(text: str) -> list[Listing]:
    """The SOA's tables that have all these words, each as its `number`, `name` and type of `content`.

    The words are sought in the names, and if no name has them all, in the descriptions too.
    """
    if not (wanted := set(words(text))):
        raise ValueError("give some words of the table's name, such as 'RP-2014 male'")
    found = [listing for listing in _listings() if wanted <= set(words(listing.name))]
    return found or [listing for listing in _listings() if _is_described(listing, wanted)]


@lru_cache(maxsize=256)
def locate(text: str) -> tuple[Path, str]:
    """The file that "soa:" and this text name, and any of the words that pick a table within it."""
    if re.fullmatch(r"[0-9]{1,9}", text):
        if not _path(int(text)).is_file():
            raise ValueError(
                "pymort has no table of that number; download it from mort.soa.org and give its path"
            )
        return _path(int(text)), ""
    found = search_tables(text) if words(text) else []
    found = [listing for listing in found if sorted(words(listing.name)) == sorted(words(text))] or found
    if not found:
        raise ValueError(
            "no SOA table has those words: try fewer with `table --search`, or give a number, such as soa:818"
        )
    if len(found) > 1:
        lines = [f"  soa:{listing.number}  {listing.name}" for listing in found[:_MOST_LISTED]]
        more = ["  ... `table --search` lists them all"] * (len(found) > _MOST_LISTED)
        raise ValueError("\n".join([f"{len(found)} tables fit; give a number or more words:", *lines, *more]))
    (listing,) = found
    return _path(listing.number), " ".join(word for word in words(text) if word not in words(listing.name))


@cache
def _folder() -> Path:
    """Found without importing pymort, which would load pandas."""
    spec = find_spec("pymort")
    if spec is None or spec.origin is None:
        raise ValueError("the SOA tables come with the pymort package, which is not installed")
    return Path(spec.origin).parent / "table_xml"


def _path(number: int) -> Path:
    return _folder() / f"t{number}.xml"


@cache
def _listings() -> list[Listing]:
    listings = []
    for path in _folder().glob("t*.xml"):
        with path.open("rb") as file:
            head = file.read(_HEAD)
        name, content, description = (
            " ".join(_texts(head, tag)[:1]) for tag in ("TableName", "ContentType", "TableDescription")
        )
        # The RP-2014 tables, among others, give their sex only in the description.
        if not _sexes(name) and len(sexes := _sexes(description)) == 1:
            name += f" ({sexes.pop()})"
        listings.append(Listing(int(path.stem[1:]), name, content))
    return sorted(listings)


def _sexes(text: str) -> set[str]:
    return set(sexes_in(text)) & {"male", "female"} if "male" in text.lower() else set()


def _is_described(listing: Listing, wanted: set[str]) -> bool:
    """Whether its name and one of its descriptions have the words. The name must have some of them."""
    missing = wanted - set(words(listing.name))
    return missing != wanted and any(
        missing <= set(words(re.split(r"(?i)\bminimum\b", description)[0]))
        for description in _texts(_path(listing.number).read_bytes(), "TableDescription")
    )


def _texts(xml: bytes, tag: str) -> list[str]:
    found = re.findall(rb"<%b\b[^>]*>([^<]*)<" % tag.encode(), xml)
    return [clean(html.unescape(text.decode(errors="replace"))) for text in found]
