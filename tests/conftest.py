import pytest
from helpers.commands import cli
from helpers.files import EXAMPLES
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


@pytest.fixture
def here(tmp_path, monkeypatch):
    """An empty working directory."""
    monkeypatch.chdir(tmp_path)
    return tmp_path
