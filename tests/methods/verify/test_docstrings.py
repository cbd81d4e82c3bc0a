"""The example in each classic method's docstring runs as it stands."""

import textwrap

import pytest
from support import as_text, beam_u

import bladecli


@pytest.mark.parametrize("name", ["freq", "intmat", "influence", "multipath", "verify"])
def test_the_example_runs(name, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "blade.yaml").write_text(as_text(beam_u(ei_lag=None)))
    example = getattr(bladecli, name).__doc__.partition("Example:\n")[2]
    exec(textwrap.dedent(example), {"bladecli": bladecli})
    printed = capsys.readouterr().out
    assert "3.5160" in printed or "0.5595" in printed  # flap 1, in rad/s or in Hz
