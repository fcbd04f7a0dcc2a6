"""How a small handout gets its jars, and what happens when a download goes wrong."""

import random
import shutil
import zipfile
from dataclasses import dataclass
from pathlib import Path
from types import SimpleNamespace

import pytest

from mirror import Mirror, serving
from support import free_port
from weblog_lab.runtime import download, pinned_jars
from weblog_lab.runtime.project import Problem

SMALL, LARGE = "org/a/small/1/small-1.jar", "org/b/large/2/large-2.jar"


@dataclass
class Handout:
    jars: Path
    listing: Path
    built: dict[str, bytes]  # what a build with Maven has
    mirror: Mirror

    def fetch(self):
        pinned_jars.fetch_missing(self.jars, self.listing)

    def files(self):
        return {file.name: file.read_bytes() for file in self.jars.iterdir()}


@pytest.fixture(autouse=True)
def pauses(monkeypatch):
    """The seconds that a download has waited, on a clock that stands at the start of 1970."""
    waited = []
    monkeypatch.setattr(download, "time", SimpleNamespace(sleep=waited.append, time=lambda: 0))
    return waited


@pytest.fixture
def handout(tmp_path, monkeypatch):
    for path, size in ((SMALL, 100), (LARGE, 500_000)):
        (tmp_path / "central" / path).parent.mkdir(parents=True)
        with zipfile.ZipFile(tmp_path / "central" / path, "w") as jar:
            jar.writestr("Code.class", random.Random(size).randbytes(size))
            if path == LARGE:
                jar.writestr("META-INF/MAKER.RSA", "a signature")
    shutil.copytree(tmp_path / "central", tmp_path / "copied")
    pinned_jars.take_from(tmp_path / "copied", tmp_path / "built", tmp_path / "pins.json")
    built = {file.name: file.read_bytes() for file in (tmp_path / "built").iterdir()}
    with serving(tmp_path / "central") as mirror:
        monkeypatch.setenv("MAVEN_URL", f"{mirror.url}/")
        monkeypatch.setenv("no_proxy", "127.0.0.1")
        yield Handout(tmp_path / "jars" / "dependencies", tmp_path / "pins.json", built, mirror)


def test_it_gets_what_maven_gave_without_signatures_and_only_once(handout, capsys):
    handout.fetch()
    handout.fetch()
    assert handout.files() == handout.built
    assert zipfile.ZipFile(handout.jars / "large-2.jar").namelist() == ["Code.class"]
    assert handout.mirror.asked == [("small-1.jar", 0), ("large-2.jar", 0)]
    said = capsys.readouterr().err
    assert said.count("Fetching 2 jars") == 1 and " 52% of" in said and "100% of" in said


def test_it_goes_on_by_itself_after_an_interruption(handout):
    handout.mirror.most_bytes = 200_000
    handout.fetch()
    assert handout.files() == handout.built
    assert [start for _, start in handout.mirror.asked[1:]] == [0, 200_000, 400_000]


@pytest.mark.parametrize("knows_ranges", [True, False])
def test_the_next_command_goes_on_where_one_gave_up(handout, knows_ranges):
    handout.mirror.most_bytes = 1000
    with pytest.raises(Problem, match=r"(?s)large-2.jar: it ended after 6,000 .*Run the same"):
        handout.fetch()
    assert set(handout.files()) == {"small-1.jar", "large-2.jar.part"}
    handout.mirror.most_bytes, handout.mirror.knows_ranges = None, knows_ranges
    handout.fetch()
    assert handout.files() == handout.built
    assert handout.mirror.asked[7:] == [("large-2.jar", 6000)]


def test_it_waits_as_long_as_a_busy_server_asks(handout, pauses):
    date = "Thu, 01 Jan 1970 00:01:30 GMT"
    handout.mirror.refusals = [(429, "7"), (403, ""), (503, date), (502, "soon")]
    handout.fetch()
    assert handout.files() == handout.built and pauses == [7, 4, 90, 16]


@pytest.mark.parametrize(
    ("refusal", "tries", "said"),
    [((403, ""), 6, "Error 403"), ((429, "3600"), 1, "wait for 60 minutes"), ((401, ""), 1, "401")],
)
def test_it_does_not_wait_without_hope(handout, refusal, tries, said):
    handout.mirror.refusals = [refusal] * 9
    with pytest.raises(Problem, match=rf"(?s){said}.*MAVEN_URL="):
        handout.fetch()
    assert len(handout.mirror.asked) == tries


@pytest.mark.parametrize("size", [0, 1000, 900_000])
def test_wrong_bytes_from_an_earlier_try_are_replaced(handout, size):
    handout.jars.mkdir(parents=True)
    (handout.jars / "large-2.jar.part").write_bytes(bytes(size))
    handout.fetch()
    assert handout.files() == handout.built


def test_a_whole_file_from_an_earlier_try_is_not_fetched_again(handout):
    handout.jars.mkdir(parents=True)
    shutil.copyfile(handout.mirror.folder / LARGE, handout.jars / "large-2.jar.part")
    handout.fetch()
    assert handout.files() == handout.built and handout.mirror.asked == [("small-1.jar", 0)]


@pytest.mark.parametrize(
    "change",
    [lambda jar: jar[:-1] + b"!", lambda jar: jar * 9, lambda jar: b"<h1>Log in to the Wi-Fi</h1>"],
    ids=["one byte", "longer", "a login page"],
)
def test_another_file_is_refused_and_not_kept(handout, change):
    served = handout.mirror.folder / LARGE
    served.write_bytes(change(served.read_bytes()))
    with pytest.raises(Problem, match=r"large-2.jar is not the file that was expected.*SHA-256"):
        handout.fetch()
    assert set(handout.files()) == {"small-1.jar"}


def test_a_jar_that_the_mirror_lacks_is_named(handout):
    (handout.mirror.folder / LARGE).unlink()
    with pytest.raises(Problem, match=rf"(?s)/maven2/{LARGE}: HTTP Error 404.*MAVEN_URL="):
        handout.fetch()


def test_a_mirror_that_is_down_is_named(handout, monkeypatch):
    monkeypatch.setenv("MAVEN_URL", f"http://127.0.0.1:{free_port()}")
    with pytest.raises(
        Problem, match=r"(?s)Cannot download http://127.0.0.1.*refused.*full handout"
    ):
        handout.fetch()


def test_a_folder_can_be_the_mirror(handout, monkeypatch):
    monkeypatch.setenv("MAVEN_URL", handout.mirror.folder.as_uri())
    handout.fetch()
    assert handout.files() == handout.built and not handout.mirror.asked


@pytest.mark.parametrize("start", ["", "http://ada:secret@"])
def test_an_address_that_cannot_work_is_refused_and_not_shown(handout, start, monkeypatch, capsys):
    monkeypatch.setenv("MAVEN_URL", handout.mirror.url.replace("http://", start))
    with pytest.raises(Problem, match="MAVEN_URL must start with") as refusal:
        handout.fetch()
    assert "secret" not in str(refusal.value) + capsys.readouterr().err


@pytest.mark.parametrize("text", ["", '[{"path": "a.jar"}]', "7"])
def test_a_damaged_list_is_named(handout, text):
    handout.listing.write_text(text)
    with pytest.raises(Problem, match=r"pins.json is missing or damaged"):
        handout.fetch()
