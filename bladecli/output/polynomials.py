"""How well ElastoDyn's polynomials fit the modes."""

from __future__ import annotations

from collections.abc import Sequence

from bladecli.beam.polynomials import Fit
from bladecli.output.heading import plain
from bladecli.output.table import Column, table


def text(fits: Sequence[Fit], rpm: float) -> list[str]:
    errors = {
        "RMS ERROR\n(% OF PEAK)": [fit.rms_error for fit in fits],
        "LARGEST ERROR\n(% OF PEAK)": [fit.largest_error for fit in fits],
        "FREQUENCY ERROR\n(%)": [fit.frequency_error for fit in fits],
    }
    columns = [Column(name, [100 * e for e in each], decimals=3) for name, each in errors.items()]
    return [
        f"POLYNOMIALS FITTED TO THE UNTWISTED BLADE AT {plain(rpm)} RPM",
        *table([Column("MODE", [fit.name.upper() for fit in fits]), *columns]),
    ]
