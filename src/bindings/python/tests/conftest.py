import pytest

import steq


def pytest_configure(config):
    config.addinivalue_line("filterwarnings", "error")
    config.addinivalue_line("filterwarnings", "ignore::steq.Note")


@pytest.fixture
def titanic():
    return steq.load(steq.example("titanic-s1.json"))


@pytest.fixture
def endless():
    """Listing its class would take for ever."""
    return steq.parse(" + ".join(f"a{i}" for i in range(40)))


@pytest.fixture
def leaf_counts():
    def by_path(tree):
        leaves = tree.vertices().pipe(lambda vertices: vertices[vertices["stage"].isna()])
        return dict(zip(leaves["path"], leaves["count"]))

    return by_path
