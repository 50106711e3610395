import gc

import pytest
from helpers.commands import cli
from helpers.files import EXAMPLE_TEXT, EXAMPLES, write
from helpers.samples import coarsen, slash_text
from hypothesis import HealthCheck, settings

from hmm_tagger import Tagger, read_tagged

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=60,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")
gc.set_threshold(100_000)  # count tables hold no garbage, and searching them for some is slow


@pytest.fixture(scope="session")
def train():
    return read_tagged(EXAMPLES / "sents.train")


@pytest.fixture(scope="session")
def dev():
    return read_tagged(EXAMPLES / "sents.devt")


@pytest.fixture(scope="session")
def gold():
    return read_tagged(EXAMPLES / "sents.answer")


@pytest.fixture(scope="session")
def tagger(train, dev):
    return Tagger.train(train, dev)


@pytest.fixture(scope="session")
def model(tmp_path_factory):
    path = tmp_path_factory.mktemp("model") / "model_file"
    assert cli("build", EXAMPLES / "sents.train", EXAMPLES / "sents.devt", path).returncode == 0
    return path


@pytest.fixture(scope="session")
def small_corpus(tmp_path_factory):
    """The example corpus with six tags, which is many times quicker to decode in full."""
    folder = tmp_path_factory.mktemp("small")
    write(folder / "sents.test", EXAMPLE_TEXT)
    for name in ("sents.train", "sents.devt", "sents.answer"):
        corpus = coarsen(read_tagged(EXAMPLES / name))
        write(folder / name, slash_text(corpus))
    return folder


@pytest.fixture(scope="session")
def small_model(small_corpus):
    path = small_corpus.with_name("small_model")
    result = cli("build", small_corpus / "sents.train", small_corpus / "sents.devt", path)
    assert result.returncode == 0
    return path


@pytest.fixture
def here(tmp_path, monkeypatch):
    """An empty working directory."""
    monkeypatch.chdir(tmp_path)
    return tmp_path
