"""Which Python a command gets, and what is installed for it."""

from pathlib import Path

import pytest

from downloads import save
from weblog_lab.runtime import environment
from weblog_lab.runtime.project import Problem


@pytest.fixture
def ran(tmp_path, monkeypatch):
    """The modules that were run, venv and pip, for a project whose .venv is tmp_path's."""
    modules = []

    def pretend(_, command):
        modules.append(command[2])
        if command[2] == "venv":
            save(Path(command[-1]), {"bin/python": b"", "pyvenv.cfg": b""})

    monkeypatch.setattr(environment, "quietly", pretend)
    monkeypatch.setattr(environment, "VENV", tmp_path / ".venv")
    for name in ("CONDA_PREFIX", "CONDA_DEFAULT_ENV", "LAB_VENV"):
        monkeypatch.delenv(name, raising=False)
    return modules


def activate(monkeypatch, prefix, pins):
    for name, version in (pin.split("==") for pin in pins):
        about = f"Name: {name.title().replace('-', '_')}\nVersion: {version}\n".encode()
        save(prefix, {f"lib/python3.11/site-packages/{name}.dist-info/METADATA": about})
    monkeypatch.setenv("CONDA_PREFIX", str(prefix))
    monkeypatch.setenv("CONDA_DEFAULT_ENV", str(prefix))


def test_condas_environment_serves_under_any_name(ran, tmp_path, monkeypatch):
    activate(monkeypatch, tmp_path / "cs101", environment.pins("development"))
    assert (environment.prepare(["development"]), ran) == (tmp_path / "cs101/bin/python", [])


def test_another_of_condas_environments_is_left_alone(ran, tmp_path, monkeypatch):
    activate(monkeypatch, tmp_path / "base", [*environment.pins("notebooks")[1:], "jjava==0.1"])
    assert environment.prepare(["notebooks"]) == tmp_path / ".venv/bin/python"
    assert ran == ["venv", "pip"]


def test_a_container_and_its_host_each_install_once(ran, tmp_path, monkeypatch):
    for own in (tmp_path / "home/venv", "") * 2:
        monkeypatch.setenv("LAB_VENV", str(own))
        assert environment.prepare(["notebooks"]) == (own or tmp_path / ".venv") / "bin/python"
    assert ran == ["venv", "pip"] * 2


def test_a_folder_of_other_files_is_not_cleared(ran, tmp_path, monkeypatch):
    monkeypatch.setenv("LAB_VENV", str(save(tmp_path, {"thesis.tex": b""})))
    with pytest.raises(Problem, match="no virtual environment"):
        environment.prepare(["notebooks"])
    assert not ran
