"""Hypothesis strategies for small corpora, sentences and build options."""

from hypothesis import strategies as st

from hmm_tagger.model.smoothing import SMOOTHERS
from hmm_tagger.model.unknown_words import STRATEGIES

WORDS = ["a", "A", "dog", "Dog", "dogs", "DOG", "ran", "<s>", "7"]
corpora = st.lists(
    st.lists(
        st.tuples(st.sampled_from(WORDS), st.sampled_from(["N", "NNS", "NNP", "</s>"])),
        min_size=1,
        max_size=6,
    ),
    min_size=1,
    max_size=14,
)
sentences = st.lists(st.sampled_from([*WORDS, "dogged", "Zed"]), max_size=4)


@st.composite
def weight_lists(draw, order):
    """Weights that may be 0, and may leave nothing for the uniform base."""
    *parts, rest = draw(st.lists(st.integers(0, 3), min_size=order + 1, max_size=order + 1))
    return [part / (sum(parts) + rest or 1) for part in parts]


@st.composite
def option_sets(draw):
    options = {
        "textbook": draw(st.booleans()),
        "order": draw(st.sampled_from([3, 2, 4, 1])),
        "smoothing": draw(st.sampled_from(list(SMOOTHERS))),
        "sparse": draw(st.none() | st.booleans()),
        "unknown": draw(st.sampled_from(list(STRATEGIES))),
    }
    if options["textbook"]:
        options["emission_smoothing"] = draw(st.none() | st.sampled_from(list(SMOOTHERS)))
        if options["smoothing"] == "interpolation":
            options["weights"] = draw(st.none() | weight_lists(options["order"]))
    if "kneser-ney" in (options["smoothing"], options.get("emission_smoothing")):
        options["discount"] = draw(st.none() | st.floats(0, 1))
    if STRATEGIES[options["unknown"]].rare:
        options["rare"] = draw(st.none() | st.integers(1, 3))
    if draw(st.booleans()):
        options["dictionary"] = {"dog": ["N", "V"], "Zed": ["NNP"]}
    if draw(st.integers(0, 3)) == 3:
        options.update(
            raw=[["a", "dog", "sat"], ["Zed", "ran"]], iterations=draw(st.integers(0, 2))
        )
    return options


_words = st.text('aB/_#%1é,"<>\xa0\u2028', min_size=1, max_size=4)
_pairs = st.tuples(_words, st.text("NV|$#,+", min_size=1, max_size=2))
# Corpora whose words and tags hold the symbols that some format treats specially.
awkward_corpora = st.lists(st.lists(_pairs, min_size=1), min_size=1)
