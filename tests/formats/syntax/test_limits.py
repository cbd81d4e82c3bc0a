"""Each limit is refused by name. `make bench` shows how fast, and in how little memory."""

import pytest
from oversized import OVERSIZED
from support import run


@pytest.mark.parametrize("case", OVERSIZED, ids=lambda case: case.name)
def test_it_is_refused(case, tmp_path):
    result = run(case.command, case.write(tmp_path))
    assert result.exit_code == 2
    assert case.words in result.stderr
