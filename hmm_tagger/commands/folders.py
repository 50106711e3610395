"""Tag every file of a folder. A file that fails does not stop the others."""

from __future__ import annotations

import os
from functools import partial
from pathlib import Path
from typing import Mapping

from ..errors import TaggerError
from ..formats.old_files import looks_like_output
from ..paths import is_regular_file, is_standard_output, list_files
from ..text.layout import SLASH
from ..text.overwriting import identify_file, refuse_overwriting
from .console import Console
from .tagging import FORMAT_OF_SUFFIX, FileTagger


def check_folders(test: str, out: str) -> None:
    """Refuse an OUT that is not a folder of its own."""
    if is_standard_output(out) or (os.path.exists(out) and not os.path.isdir(out)):
        raise TaggerError("TEST is a folder, so OUT must be one too; give it a folder's name", out)
    target = Path(os.path.realpath(out))
    if Path(os.path.realpath(test)) in (target, *target.parents):
        raise TaggerError("OUT is in the folder TEST; give it a folder of its own", out)


def _name_output(name: Path, format: str) -> Path:
    """Return the input's name, with the ending of the output's format if that is different.

    >>> [_name_output(Path(x), "csv").name for x in ("a.txt", "b.txt.gz", "1.2")]
    ['a.csv', 'b.csv', '1.2.csv']
    """
    if name.suffix == ".gz":  # output is never compressed
        name = name.with_suffix("")
    own = name.suffix.lower()
    if format in FORMAT_OF_SUFFIX.values():
        stem = name.stem if own[1:].isalpha() else name.name
        return name.with_name(f"{stem}.{format}")
    return name.with_suffix(".txt") if format and own in FORMAT_OF_SUFFIX else name


def _list_targets(files: list[str], test: str, out: str, format: str) -> list[str]:
    """Return each file's target. Where two would share a name, the later one is numbered."""
    taken, targets = set(), []
    for file in files:
        name = wanted = _name_output(Path(os.path.relpath(file, test)), format)
        number = 1
        while str(name).lower() in taken:
            number += 1
            name = wanted.with_name(f"{wanted.stem}-{number}{wanted.suffix}")
        taken.add(str(name).lower())
        targets.append(os.path.join(out, name))
    return targets


def tag_folder(
    file_tagger: FileTagger, test: str, out: str, others: Mapping[str, str | None], console: Console
) -> None:
    """Tag every file in and below `test`, after checking that no target would lose a text.

    `others` are the command's other inputs, by their names. They are neither tagged nor replaced.
    """
    own = {identify_file(path, 0) for path in others.values() if path is not None} - {None}
    unreadable: list[TaggerError] = []
    files = [str(x) for x in list_files(test, unreadable) if identify_file(x, 0) not in own]
    for fault in unreadable:
        console.say(f"error: {fault}")
    if not files:
        raise TaggerError("the folder has no files to tag; check the path", test)
    inputs = {identify_file(file, 0) for file in files} - {None}
    options = file_tagger.options
    output_format = options.format or (SLASH if file_tagger.is_prose else "")
    targets = _list_targets(files, test, out, output_format)
    for file, target in zip(files, targets):
        refuse_overwriting(target, "OUT", {**others})
        if is_regular_file(target) and not looks_like_output(
            target, file, options.files, file_tagger.conventions
        ):
            cause = "this does not look like a tagger's output, and would be overwritten"
            remedy = "check the order of TEST and OUT, or move the file away"
            raise TaggerError(f"{cause}; {remedy}", target)
    _make_folder(out)

    def progress(number: int, message: str = "") -> None:
        console.progress(f"file {number:,} of {len(files):,}  {message}")

    failed = 0
    for number, (file, target) in enumerate(zip(files, targets), 1):
        progress(number)
        try:
            if identify_file(target, 1) in inputs:
                raise TaggerError("its output would overwrite a file of TEST; choose another OUT")
            _make_folder(os.path.dirname(target))
            file_tagger.tag_file(file, target, partial(progress, number))
        except TaggerError as error:
            console.say(f"error: {error}" if error.path else f"error: {file}: {error}")
            failed += 1
    total = len(files)
    done = f"tagged {total - failed:,} of {total:,} files into {out}"
    if failed or unreadable:
        raise TaggerError(f"{done}; fix or remove the rest, and run again")
    if not console.quiet:
        console.say(done)


def _make_folder(path: str) -> None:
    try:
        os.makedirs(path, exist_ok=True)
    except OSError as error:
        cause = f"cannot make the folder: {error.strerror}; check its place and permissions"
        raise TaggerError(cause, path) from error
