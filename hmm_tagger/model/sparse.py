"""The core's sparse rule, made the same for every decoder by looking ahead for dead ends."""

from __future__ import annotations

from functools import lru_cache, partial
from typing import Dict, Iterable, List, Mapping, Sequence, Tuple

from ..cache import Cache
from ..core.hmm import EDGE, HMM

Tags = Tuple[str, ...]
Allowed = Dict[str, List[str]]  # at one word, the tags to try after each t1; empty if all may be

CACHED_STEPS = 1024


class SparseRule:
    """Try only the tags that were seen after t1. Where that leaves no path, allow the paths with
    the fewest unobserved transitions.
    """

    def __init__(self, hmm: HMM) -> None:
        seen: Cache[str, set[str]] = Cache(lambda t1: set(hmm.tags_after(t1)))
        self.step_back = lru_cache(CACHED_STEPS)(partial(step_back, seen))

    def allowed(self, candidates: Sequence[Iterable[str]]) -> list[Allowed]:
        """For each word. Working back from the end shows the dead ends before a decoder starts, so
        what it prunes cannot change the rule.
        """
        tags = [(EDGE,), *map(tuple, candidates)]
        found, onward = [], tags[-1]
        for i in reversed(range(1, len(tags))):
            allowed, onward = self.step_back(tags[i - 1], tags[i], onward)
            found.append(allowed)
        return found[::-1]


def step_back(
    seen: Mapping[str, set[str]], before: Tags, tags: Tags, onward: Tags
) -> tuple[Allowed, Tags]:
    """`onward` are those of a word's `tags` that reach the end with the fewest unobserved
    transitions. The result ends with the same for the word `before` it.
    """
    allowed, clear = {}, []
    for t1 in before:
        followers = seen[t1]
        allowed[t1] = [t for t in onward if t in followers]
        if allowed[t1]:
            clear.append(t1)
        else:  # one more must be unobserved: this transition, or a later one
            allowed[t1] = [t for t in tags if t in onward or t in followers]
    return allowed, tuple(clear) or before
