from declarative_dep.support.cache import cache_folder


def test_the_cache_can_be_moved(tmp_path, monkeypatch):
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path))
    monkeypatch.setenv("DDEP_CACHE", str(tmp_path / "mine"))
    assert cache_folder("lexicons") == tmp_path / "mine/lexicons"
    monkeypatch.delenv("DDEP_CACHE")
    assert cache_folder() == tmp_path / "declarative-dep"
    assert (tmp_path / "mine/lexicons").is_dir()


def test_a_cache_that_cannot_be_made_is_none(write, monkeypatch):
    monkeypatch.setenv("DDEP_CACHE", str(write("a file", "") / "cache"))
    assert cache_folder() is None
