"""The model file: a line of plain text, and then gzipped text.

docs/model-file.md describes the format.
"""

from __future__ import annotations

import json
import re
import zlib
from itertools import chain, islice, repeat
from typing import IO, Any, Iterator, Mapping

from ..core.counts import Table
from ..errors import TaggerError
from ..model.chains import describe_levels
from ..model.model import Model
from ..paths import MODEL_MAGIC
from .keys import SETTING_KEYS, fields_to_keys
from .validation import (
    TABLES_WITHOUT_CONTEXT,
    CorruptModelError,
    check_settings,
    check_tables,
    require,
)
from .versions import NEWEST_VERSION, choose_version

# Format 2 has no keys for these options, and they are left out unless they were given.
FORMAT_3_OPTIONS = ("emission_smoothing", "weights")
# The size is that before compression. A million training tokens give about 20 MB.
MAX_MODEL_BYTES = 1 << 31
TOO_BIG = f"the model is past the limit of {MAX_MODEL_BYTES:,} bytes; train on less text"
WRONG_SIZE = "its checksum or size is wrong"
CHUNK_BYTES = 1 << 14
KEEP_SURROGATES = "surrogatepass"  # a Python string may hold what UTF-8 forbids
GZIP, GZIP_OR_ZLIB = 31, 47  # values of zlib's `wbits`
COMPRESSION = 2

# JSON escapes any \r in a word, so a bare \r can only be a separator between items.
ENCODER = json.JSONEncoder(ensure_ascii=False, check_circular=False, separators=("\r", ":"))


def encode_model(model: Model, layout: Mapping[str, Any], compression: int = COMPRESSION) -> bytes:
    """Return the bytes of a model file. `layout` says how the training text was written."""
    chains = {chain: describe_levels(names) for chain, names in model.chains.items()}
    fields = {**serialize_settings(model), "chains": chains, "layout": layout}
    tables = (
        f"# {name}\t{len(table)}\n{_format_table(table)}".rstrip("\n")
        for name, table in model.tables.items()
    )
    text = ("\n\n".join([json.dumps(fields), *tables]) + "\n").encode("utf-8", KEEP_SURROGATES)
    if len(text) > MAX_MODEL_BYTES:
        raise TaggerError(TOO_BIG)
    packer = zlib.compressobj(compression, wbits=GZIP)
    body = packer.compress(text) + packer.flush()
    return _make_header(choose_version(model), len(text), body) + body


def serialize_settings(model: Model) -> dict[str, Any]:
    """Return the settings and the names of the chains' tables, in a form that JSON can hold."""
    settings = fields_to_keys(model.settings, SETTING_KEYS)
    options = {
        name: value
        for name, value in settings.pop("options")._asdict().items()
        if name not in FORMAT_3_OPTIONS or value is not None
    }
    return {"options": options, "chains": dict(model.chains), **settings}


def _make_header(version: int, size: int, body: bytes) -> bytes:
    return b"%b %d %d %08x\n" % (MODEL_MAGIC, version, size, zlib.crc32(body))


def decode_model(file: IO[bytes], name: str) -> tuple[Model, Any]:
    """Return the model in a file, and its layout for the caller to check.

    A damaged file raises CorruptModelError.
    """
    version, text = _verify_file(file, name)
    if version == 1:
        from .format1 import upgrade

        fields, tables = upgrade(b"".join(text))
    else:
        fields, tables = _parse_body(text)
    settings = check_settings(fields)
    check_tables(settings, tables)
    model = Model(settings, tables)
    # The checksum does not cover the version. Any model may be in format 1 or 2.
    if version > 2:
        require(version <= choose_version(model), "its format number is wrong")
    return model, fields.get("layout")


def _parse_body(text: Iterator[bytes]) -> tuple[Any, dict[str, Table]]:
    lines = chain.from_iterable(_split_lines(text))
    tables, place = {}, "its settings"
    try:
        fields = json.loads(next(lines, ""))
        for heading in filter(None, lines):
            name, rows = heading[2:].split("\t")
            place = f"its table {name}"
            own = list(islice(lines, 2 * int(rows)))
            tables[name] = _parse_table(own, name not in TABLES_WITHOUT_CONTEXT)
    except (ValueError, RecursionError) as error:
        raise CorruptModelError(f"{place} cannot be read") from error
    return fields, tables


def _split_lines(text: Iterator[bytes]) -> Iterator[list[str]]:
    rest = b""
    for piece in text:
        whole, end, rest = (rest + piece).rpartition(b"\n")
        if end:
            yield whole.decode("utf-8", KEEP_SURROGATES).split("\n")


def is_minimal_model(opening: bytes) -> bool:
    """Return whether a file starts as the JSON that examples/minimal/build_tagger.py writes."""
    return b'"transition_counts":' in opening


def _verify_file(file: IO[bytes], name: str) -> tuple[int, Iterator[bytes]]:
    """Return the format's version and the model's text, once the size and checksum are right."""
    first = file.readline(100)
    if not first.startswith(MODEL_MAGIC):
        opening = (first + file.read(CHUNK_BYTES)).replace(b"\0", b"")  # it may be UTF-16
        if is_minimal_model(opening):
            cause = "this holds counts that only examples/minimal/run_tagger.py takes"
            raise TaggerError(f"{cause}; give a model that `build` wrote", name)
        if re.search(rb'"(transition|emission)"\s*:\s*\{', opening):
            cause = "this is an HMM given as JSON tables, which only `explain` takes"
            raise TaggerError(f"{cause}; give a model that `build` wrote", name)
        cause = "not a model file; give one that `build` wrote, and check the order of the files"
        raise TaggerError(cause, name)
    numbers = re.match(rb" (\d+) (\d*)", first[len(MODEL_MAGIC) :])
    if not numbers:
        raise CorruptModelError("its first line is cut short")
    version, size = int(numbers[1]), int(numbers[2] or 0)
    if version > NEWEST_VERSION:
        cause = f"model format {version} is from a newer release; upgrade hmm_tagger"
        raise TaggerError(cause, name)
    if size > MAX_MODEL_BYTES:
        raise TaggerError(TOO_BIG, name)
    body = file.read(size + size // 100 + 100)  # more than compression can ever need
    if version < 1 or first != _make_header(version, size, body):
        raise CorruptModelError(WRONG_SIZE)
    return version, _decompress(body, size)


def _decompress(body: bytes, size: int) -> Iterator[bytes]:
    """Yield the text in pieces, which reuse the same memory and so are quicker than the whole."""
    unpacker = zlib.decompressobj(GZIP_OR_ZLIB)
    for start in range(0, len(body), CHUNK_BYTES):
        try:
            piece = unpacker.decompress(body[start : start + CHUNK_BYTES], size + 1)
        except zlib.error as error:
            raise CorruptModelError("it cannot be decompressed") from error
        size -= len(piece)
        if size < 0:
            break
        yield piece
    if size:
        raise CorruptModelError(WRONG_SIZE)


def _format_table(table: Table) -> str:
    """Return a table as text: a line for each context, in order, with its row in JSON below it.

    One call of the JSON encoder is far quicker than a call for each row.
    """
    text = ENCODER.encode(list(table.values()))[1:-1]
    rows = text.replace("}\r", "}\n").replace("\r", ",").split("\n")
    contexts = map("\t".join, table)
    return "\n".join(sorted(map("\n\t".join, zip(contexts, rows))))


def _parse_table(lines: list[str], has_context: bool) -> Table:
    """Return the table in some lines, or raise ValueError. The caller checks what the rows hold."""
    contexts, counts = lines[0::2], lines[1::2]
    rows = json.loads("[" + ",".join(counts) + "]")
    if len(contexts) != len(rows):
        raise ValueError("a context has no row")
    if not has_context:
        return dict(zip([()], rows))
    return dict(zip(map(tuple, map(str.split, contexts, repeat("\t"))), rows))
