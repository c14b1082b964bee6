import shutil
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]


@pytest.fixture
def strait(tmp_path, monkeypatch):
    """A small scenario and its files, in the working folder."""
    for name in ("bay.toml", "fresh.csv", "salt.csv"):
        shutil.copy(ROOT / "tests" / "site" / name, tmp_path)
    monkeypatch.chdir(tmp_path)
    return tmp_path / "bay.toml"


@pytest.fixture
def same_files():
    def compare(one, other):
        def read(folder):
            files = (path for path in Path(folder).rglob("*") if path.is_file() and path.name != "run.json")
            return {str(path.relative_to(folder)): path.read_bytes() for path in files}

        ones, others = read(one), read(other)
        assert ones.keys() == others.keys() and any(name.endswith(".csv") for name in ones)
        assert [name for name in ones if ones[name] != others[name]] == []

    return compare
