"""Nothing that a release offered is lost. `pin.py` says how a release is pinned."""

import json
import os
import shutil
import tomllib

import pytest
import trustme
from released import examples, interfaces
from released.names import names
from released.surface import RELEASES, breaks, pinned

from gridcover.backoffice.delivery import load_channels
from gridcover.engine import GridcoverError

OUTPUTS = [output for release in RELEASES for output in sorted(release.glob("examples/*.out"))]


@pytest.fixture(params=RELEASES, ids=lambda release: release.name)
def release(request):
    return request.param


def test_the_first_release_is_pinned():
    assert "0.1.0" in [release.name for release in RELEASES]


def test_names_and_their_parameters_are_kept(release, tmp_path):
    released = pinned(release, "names")
    assert breaks(released, names(tmp_path, released)) == []


def test_commands_and_flags_are_kept(release, tmp_path):
    assert breaks(pinned(release, "commands"), interfaces.commands(tmp_path)) == []


def test_the_keys_that_commands_print_are_kept(release, tmp_path):
    assert breaks(pinned(release, "printed"), interfaces.printed(release, tmp_path)) == []


def test_routes_answers_and_metrics_are_kept(release, tmp_path):
    assert breaks(pinned(release, "http"), interfaces.http(release, tmp_path)) == []


def test_events_and_parameters_are_kept(release):
    assert breaks(pinned(release, "rulebooks"), interfaces.rulebooks()) == []


@pytest.fixture
def config(release, tmp_path, monkeypatch):
    for name in [name for name in os.environ if name.startswith("GRIDCOVER")]:
        monkeypatch.delenv(name)
    monkeypatch.chdir(tmp_path)
    (tmp_path / "wording").mkdir()
    trustme.CA().cert_pem.write_to_path(tmp_path / "roots.pem")
    return shutil.copyfile(release / "config.toml", tmp_path / "config.toml")


def test_the_keys_of_the_config_are_kept(config):
    assert sorted(load_channels(config)) == ["folder", "smtp", "webhook"]
    # Were unknown keys passed over, loading would show nothing.
    config.write_text("unheard_of = 1\n" + config.read_text())
    with pytest.raises(GridcoverError, match="unheard_of"):
        load_channels(config)


def test_the_channels_can_still_be_set_by_variables(config, monkeypatch):
    settings, channels = tomllib.loads(config.read_text()), ["folder", "smtp", "webhook"]
    for channel in channels:
        for key, value in settings[channel].items():
            text = ",".join(value) if isinstance(value, list) else json.dumps(value).strip('"')
            monkeypatch.setenv(f"GRIDCOVER_{channel}_{key}".upper(), text)
    assert sorted(load_channels()) == channels


@pytest.mark.parametrize("output", OUTPUTS, ids=lambda path: f"{path.parents[1].name}-{path.stem}")
def test_examples_give_the_same_output(output, tmp_path):
    program, released = output.with_suffix(""), output.read_text("utf-8")
    present = examples.run(program, tmp_path)
    if program.suffix == ".py":
        assert present == released
    else:  # tables may be laid out anew and say more, but every word stays, in order
        words = iter(present.split())
        assert [word for word in released.split() if word not in words] == [], present
