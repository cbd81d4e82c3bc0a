"""BeamDyn's primary file, with the blade's axis and twist, and its blade file of matrices."""

import math
from dataclasses import replace
from itertools import pairwise

import numpy as np

from bladecli.formats.rotor import RATIO
from bladecli.formats.syntax import ANGLE, NOT_NEGATIVE, Entry, InputColumn, Source
from bladecli.model import Damping, limits
from bladecli.numerics import Array
from .lines import Lines
from .reading import UNTWISTED, Axis, Reading, beam, check_axis, fractions, on_axis, present

KEY_POINT = ("kp_xr", "kp_yr", "kp_zr", "initial_twist")
_MOST_HEADINGS = 100  # lines before the first station
_CORNER = 0.1  # a change of slope above this is meant as a corner, and not as part of a curve
_SMOOTH = 0.006  # one below this needs no rounding
_MU = [f"mu{i}" for i in range(1, 7)]
_TERMS = [[f"{kind}{i}{j}" for j in range(1, 7)] for kind in "KM" for i in range(1, 7)]


def key_points_of(file: Lines) -> list[InputColumn]:
    """A primary file's columns `KEY_POINT`."""
    stated = file.index("kp_total")
    members = file.count_at(file.index("member_total"), "member_total", low=1)
    first = file.next_numbers(stated + 1 + members, "kp_total")
    count = file.count_at(stated, "kp_total")
    table = file.table(first, count, KEY_POINT, "kp_total")
    file.refuse_more_rows(first + count, len(KEY_POINT), stated, "kp_total")
    return list(table.values())


def read_primary(source: Source, entry: Entry) -> Reading:
    file = Lines(source)
    x, y, z, twist = key_points_of(file)
    points = np.array([x.values, y.values, z.values]).T
    check_axis(points, [z.place.on(line) for line in z.lines])
    reading = _sections(file.source_at(file.index("BldFile"), "BldFile"))
    height = z.values - z.values[0]  # BeamDyn places a station at its fraction of z
    curve = rounded(points)  # as BeamDyn lays a smooth curve through them
    nose_up = untwisted_angle(points) - ANGLE.check(twist)
    twisted = reading.with_column("twist", height / height[-1], nose_up)
    twisted = twisted._replace(origin="BeamDyn's primary file and blade file", title=file.title(1))
    return on_axis(twisted, Axis((curve[:, 2] - curve[0, 2]) / height[-1], curve))


def untwisted_angle(points: Array) -> Array:
    """The degrees nose-up from our untwisted section to BeamDyn's, where the axis leans both ways.

    BeamDyn keeps the section's x axis in the plane of x and z; we turn z the least way to the
    tangent t. The one frame is the other turned about t by atan2(tx ty, tz + tx^2 + tz^2).
    """
    # Each tangent is that of a parabola through the point and its neighbours.
    slopes = np.gradient(points, points[:, 2], axis=0, edge_order=2 if len(points) > 2 else 1)
    x, y, z = (slopes / np.linalg.norm(slopes, axis=1, keepdims=True)).T
    return np.asarray(np.degrees(np.arctan2(x * y, z + x * x + z * z)))


def rounded(points: Array) -> Array:
    """The points, with more between those that trace a gentle curve coarsely.

    Each piece becomes a parabola with the lesser of the curvatures at its ends (the minmod
    limiter), so a straight run stays straight, and a corner stays sharp.
    """
    if len(points) < 4:
        return points
    widths = np.diff(points[:, 2])[:, None]
    kinks = np.diff(np.diff(points, axis=0) / widths, axis=0)
    at_points = np.where(np.abs(kinks) < _CORNER, 2 * kinks / (widths[:-1] + widths[1:]), 0.0)
    ends = np.vstack([at_points[1], at_points, at_points[-2]])
    curvatures = np.median([ends[:-1], ends[1:], np.zeros_like(ends[1:])], axis=0)
    found = [points[:1]]
    for (start, end), curvature, width in zip(pairwise(points), curvatures, widths, strict=True):
        count = max(math.ceil(np.abs(curvature * width).max() / _SMOOTH), 1)
        part = np.arange(1, count + 1)[:, None] / count
        found.append(start * (1 - part) + end * part - curvature * width**2 * part * (1 - part) / 2)
    return np.vstack(found)


def read_blade(source: Source, entry: Entry) -> Reading:
    source.place().warn(UNTWISTED.format("primary file"))
    return _sections(source)


def stations_of(file: Lines) -> tuple[InputColumn, range]:
    """A blade file's stations as fractions of the length, and the line of each."""
    stated = file.index("station_total")
    count = file.count_at(stated, "station_total")
    first = _first_station(file, stated + 1)
    starts = range(first, first + 13 * count, 13)
    rows = [file.row(start, 1, "station_total") for start in starts]
    eta = np.array([file.values(row, ["eta"])[0] for row in rows])
    stations = InputColumn(eta, file.place(first, "eta"), [row.line for row in rows])
    return InputColumn(fractions(stations), file.place(first), stations.lines), starts


def _sections(source: Source) -> Reading:
    file = Lines(source)
    stations, starts = stations_of(file)
    matrices = np.array([_matrices(file, start + 1) for start in starts])
    reading = beam("a BeamDyn blade file", stations, matrices[:, :6], matrices[:, 6:])
    return _damped(reading._replace(title=file.title(1)), file)


def _damped(reading: Reading, file: Lines) -> Reading:
    """In proportion to the stiffness, or by mode. Modes are listed by frequency, not direction."""
    if file.word("damp_type") == "1":
        at = file.next_numbers(file.index("damp_type") + 1, "mu")
        mu = [NOT_NEGATIVE.check(x)[0] for x in file.table(at, 1, _MU, "mu").values()]
        own = tuple(map(float, mu)) * any(mu)
        return reading._replace(rotor=replace(reading.rotor, stiffness_damping=own))
    if file.word("damp_type") != "2":
        return reading
    at = file.index("n_modes")
    names = [f"zeta{n + 1}" for n in range(file.count_at(at, "n_modes", 1, limits.MODES))]
    ratios = [float(RATIO.check(x)[0]) for x in file.table(at + 1, 1, names, "n_modes").values()]
    note = f"BeamDyn's modal damping ratios differ. Every mode takes the least, {min(ratios):g}."
    rotor = replace(reading.rotor, damping_ratio=Damping(*[(min(ratios),)] * 3))
    return reading._replace(rotor=rotor, notes=present((note, len(set(ratios)) > 1)))


def _first_station(file: Lines, start: int) -> int:
    """The first number that stands alone above a matrix: the damping before it varies."""
    counts = map(file.leading_numbers, range(start, start + _MOST_HEADINGS))
    before = (0, 0)
    for index, count in enumerate(counts, start):
        if before == (1, 6) and count >= 6:
            return index - 2
        before = (before[1], count)
    message = "found no station. Each is its position on one line, then two 6 by 6 matrices."
    raise file.place(start - 1, "station_total").error(message)


def _matrices(file: Lines, start: int) -> Array:
    """The stiffness matrix above the mass matrix."""
    rows = enumerate(_TERMS, start)
    return np.array([file.values(file.row(index, 6, keys[0]), keys) for index, keys in rows])
