"""The report of `modes`."""

import numpy as np

from bladecli.model import DIRECTIONS, Deck
from bladecli.output import Column, Record, modal, picked, table
from bladecli.output.blocks import Report, case_heading, flow_words, section
from bladecli.output.stations import blade_summary
from bladecli.rotor.loads import rotor_points
from .solver import ModesResult


def text(deck: Deck, result: ModesResult) -> Report:
    name = "MODES: NATURAL FREQUENCIES AND MODE SHAPES BY FINITE ELEMENTS"
    lines, directions = blade_summary(deck), deck.blade.directions
    for found, point in zip(result.cases, rotor_points(deck.rotor), strict=True):
        shares = dict(zip(DIRECTIONS, np.transpose([m.shares for m in found.modes]), strict=True))
        energies = [Column(f"% {d.upper()}", 100 * shares[d], decimals=1) for d in directions]
        lines += [
            *case_heading(found.case, flow_words(point.flow, deck.units)),
            *section("FREQUENCIES, AND SHARES OF KINETIC ENERGY"),
            *table(*modal.frequency_columns(found.case, found.modes), *energies),
            *section("MODE SHAPES" + (" (TORSION IN RADIANS)" if "torsion" in directions else "")),
            *modal.shape_tables(found.modes, directions, deck.units),
        ]
    answer = modal.frequency_summary(result.cases)
    return Report(name, answer, lines, (modal.SCALING, modal.convergence(result.error)))


def data(deck: Deck, result: ModesResult) -> Record:
    return {
        **picked(result, "theory mass"),
        "centre_of_gravity": deck.blade.mass_moment(1) / result.mass,
        "inertia": deck.blade.mass_moment(2),
        "error_estimate": modal.error_bound(result.error),
        "cases": [
            modal.modal_data(*found) | ({} if point.flow is None else {"flow": point.flow})
            for found, point in zip(result.cases, rotor_points(deck.rotor), strict=True)
        ],
    }


def columns(deck: Deck, result: ModesResult) -> list[Column]:
    points = zip(result.cases, rotor_points(deck.rotor), strict=True)
    flows = [point.flow for found, point in points for _ in found.modes]
    return modal.modal_table(result.cases) + ([] if None in flows else [Column("flow", flows)])
