import pytest

from support.vba_office import Office


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return tmp_path


@pytest.fixture(scope="module")
def office(tmp_path_factory):
    """LibreOffice without the add-in."""
    started = Office(tmp_path_factory.mktemp("office"), server=None)
    yield started
    started.close()
