"""BModes' table of sections. Its twist is toward feather, and its offsets are aft."""

from __future__ import annotations

from collections.abc import Mapping

import numpy as np

from bladecli.formats.descriptions.matrices import NEGATIVE_INERTIA
from bladecli.formats.foreign.lines import Lines
from bladecli.formats.foreign.reading import Reading, fractions, present
from bladecli.formats.syntax.columns import InputColumn
from bladecli.formats.syntax.entry import ANGLE, ANY, NOT_NEGATIVE, POSITIVE, Entry, Range
from bladecli.formats.syntax.source import Source
from bladecli.model.blade import Blade
from bladecli.numerics.arrays import Array

# Each multiplier of the main file, and the column that it scales.
MULTIPLIERS = {
    "sec_mass_mult": "mass_den",
    "flp_iner_mult": "flp_iner",
    "lag_iner_mult": "edge_iner",
    "flp_stff_mult": "flp_stff",
    "edge_stff_mult": "edge_stff",
    "tor_stff_mult": "tor_stff",
    "axial_stff_mult": "axial_stff",
    "cg_offst_mult": "cg_offst",
    "sc_offst_mult": "sc_offst",
    "tc_offst_mult": "tc_offst",
}
COLUMNS = ("sec_loc", "str_tw", "tw_iner", *MULTIPLIERS.values())
_ORIGIN = "As in BModes, cg_offst and edge_iner are measured from the elastic axis."


def column_range(column: str) -> Range:
    """The values that a column, or its multiplier, may take."""
    return POSITIVE if column.endswith("stff") else ANY if "offst" in column else NOT_NEGATIVE


def read(source: Source, entry: Entry) -> Reading:
    return read_scaled(source, dict.fromkeys(MULTIPLIERS.values(), 1.0))


def read_scaled(source: Source, scales: Mapping[str, float]) -> Reading:
    """The table with each column's multiplier applied as BModes 3 applies it."""
    file = Lines(source)
    stated = file.find("n_secs")
    stated = 1 if stated is None else stated
    count = file.count_at(stated, "n_secs")
    table = file.table(file.next_numbers(stated + 1, "n_secs"), count, COLUMNS, "n_secs")
    of = {name: column_range(name).check(table[name]) for name in scales}
    twist = ANGLE.check(table["str_tw"])
    turn = np.radians(ANGLE.check(table["tw_iner"]) - twist)
    moved = (of["edge_iner"] - of["flp_iner"]) * np.sin(turn) ** 2
    # The inertias are scaled after they are turned to the elastic axes, and the tension centre's
    # distance from the shear centre is scaled by the multipliers of both.
    of["flp_iner"], of["edge_iner"] = of["flp_iner"] + moved, of["edge_iner"] - moved
    of["tc_offst"] = (of["tc_offst"] - of["sc_offst"]) * scales["sc_offst"]
    of = {name: values * scales[name] for name, values in of.items()}
    normal = of["edge_iner"] - of["mass_den"] * of["cg_offst"] ** 2
    blade = Blade(
        fractions(table["sec_loc"]),
        mass=of["mass_den"],
        ei_flap=of["flp_stff"],
        ei_lag=_lag_stiffness(of, table["edge_stff"]),
        twist=-twist,
        gj=of["tor_stff"],
        ea=of["axial_stff"],
        cg_offset=-of["cg_offst"],
        inertia_chord=of["flp_iner"],
        inertia_normal=np.maximum(normal, 0),
        shear_offset=_ahead(of["sc_offst"]),
        tension_offset=_ahead(of["tc_offst"]),
    )
    return Reading(
        "a BModes section table",
        blade,
        title=file.title(0) if stated else "",
        dropped=present(("the product of inertia", moved)),
        notes=present((_ORIGIN, of["cg_offst"])),
        warnings=present((NEGATIVE_INERTIA, normal < -1e-3 * of["edge_iner"])),
    )


def _ahead(behind: Array) -> Array | None:
    return 0.0 - behind if behind.any() else None


def _lag_stiffness(of: Mapping[str, Array], column: InputColumn) -> Array:
    """About the tension centre: `edge_stff` is about the shear centre."""
    stiffness: Array = of["edge_stff"] - of["axial_stff"] * of["tc_offst"] ** 2
    if (stiffness <= 0).any():
        message = "this must exceed axial_stff * (tc_offst - sc_offst)^2. Check the offsets."
        raise column.error(int(np.argmax(stiffness <= 0)), message)
    return stiffness
