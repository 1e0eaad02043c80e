import shutil
from pathlib import Path

import pytest

import tariff


@pytest.fixture
def plants(tmp_path):
    return Path(shutil.copytree(Path(__file__).parent / "plants", tmp_path / "my plants"))


@pytest.fixture
def editor(plants):
    return tariff.editor(plants)
