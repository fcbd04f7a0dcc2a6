import pytest

from cells import SETUP, running_kernel
from weblog_lab.runtime import dataset


@pytest.fixture(scope="session")
def cells(tmp_path_factory):
    """One kernel for every test that needs none of its own. They must leave Spark running."""
    folder = tmp_path_factory.mktemp("cells")
    dataset.generate(folder / "access.log", 5000, 1)
    variables = {"WEBLOG_LOG": folder / "access.log", "WEBLOG_NO_CHARTS": 1}
    with running_kernel(folder, **variables) as running:
        assert "Dataset:" in running.text(SETUP)
        yield running
