"""The steady shape and the linear model about it, on a mesh that is refined until they converge.

    mass x'' + (damping + gyroscopic) x' + stiffness x = the work of the loads on `motions`

It holds in the turning axes of the coned blade. The air's stiffness and damping are not in it.

A torque that keeps its direction is not conservative. It is taken as semi-tangential, by keeping
the symmetric part of the stiffness, so a stable shape has only undamped modes.
"""

from collections import deque
from collections.abc import Iterable, Sequence
from contextlib import suppress
from typing import TYPE_CHECKING, NamedTuple, cast

import numpy as np

from bladecli.beam.elements import ExactBeam, LoadRadii, frames
from bladecli.beam.equations import Balance, work_matrix
from bladecli.beam.mesh import Mesh, first_mesh, refined_where_failing
from bladecli.beam.naming import Motions, named_modes, path_radii
from bladecli.beam.shape import SmallMotions, rigid_motions, rotation_at
from bladecli.beam.steady import Guess, Steady, steady
from bladecli.errors import InstabilityError, SolutionError
from bladecli.model import RAD_PER_SEC_PER_RPM, Blade, Case, Deck, LoadCase, Loading, Mode
from bladecli.numerics import Array, Z, about, lagrange, skew, times
from bladecli.numerics.eigen import gyroscopic_modes, lowest_eigenpairs, reduced_basis
from .axes import pitch_of
from .loads import forcing, radii_of

if TYPE_CHECKING:
    from .air import BentAir

NO_MODES = "no bending moves any of the blade's mass, so it has no elastic modes."


class LinearModel(NamedTuple):
    """Over the beam's degrees of freedom, and then the root's six motions if they were asked for.

    The root's rows give the force and the moment that the hub must add to move it so.
    """

    balance: Balance
    motions: SmallMotions  # of each coordinate
    mass: Array
    gyroscopic: Array
    stiffness: Array  # the tangent one, with the steady loads' part and the spin's softening
    decay: float = 0.0  # the damping is twice this times the mass

    @property
    def damping(self) -> Array:
        return 2 * self.decay * self.mass


def linear_model(state: Steady, decay: float = 0.0, root: bool = False) -> LinearModel:
    """`decay` is every mode's, per second. `root` adds the root's six motions."""
    balance, motions, stiffness = state.balance, state.motions, state.stiffness
    if root:
        both = zip(motions, rigid_motions(balance.beam, balance.shape), strict=True)
        motions = SmallMotions._make(np.concatenate(pair, axis=-1) for pair in both)
        stiffness = balance.stiffness(motions)
    return _of_motions(balance, motions, stiffness)._replace(decay=decay)


def _of_motions(balance: Balance, motions: SmallMotions, stiffness: Array) -> LinearModel:
    mass = work_matrix(motions.motion, balance.moving_mass @ motions.motion)
    gyroscopic = 0 * stiffness
    if balance.forcing.spin.any():
        gyroscopic = work_matrix(motions.motion, balance.gyroscopic @ motions.motion)
    return LinearModel(balance, motions, mass, gyroscopic, stiffness)


def in_free_flight(state: Steady) -> LinearModel:
    """Of a blade that nothing holds: each motion has the rigid one that leaves it no momentum."""
    model, length = linear_model(state, root=True), state.balance.beam.blade.length
    scale = np.outer(*[np.repeat([length, 1.0], 3)] * 2)
    inverse = np.linalg.pinv(model.mass[-6:, -6:] * scale, 1e-13, hermitian=True) * scale
    recoiling = np.vstack([np.eye(len(state.stiffness)), -inverse @ model.mass[-6:, :-6]])
    free = _of_motions(state.balance, model.motions.combined(recoiling), state.stiffness)
    if np.trace(free.mass) <= 1e-12 * np.trace(model.mass[:-6, :-6]):
        raise SolutionError(NO_MODES)
    return free


_WIDEST = 1e11  # a squared frequency this far above the first elastic one is not sought
_NEUTRAL = 1e-4  # of the squared speed: a hinge on the shaft is this near to having no stiffness
_EXTRA_MODES = 4  # in the basis, for Coriolis forces to couple the highest with


class Vibration(NamedTuple):
    """The lowest modes, ascending, and the matrices that they come from."""

    balance: Balance
    motions: SmallMotions  # of each degree of freedom
    matrices: Array  # stiffness, gyroscopic and mass
    omega: Array
    vectors: Array  # (degree of freedom, mode), of unit mass
    shift: float  # a squared frequency that makes the stiffness definite, if the mass is added

    def errors(self, count: int) -> Array:
        """What each element's residual does to each frequency, relatively: (element, mode)."""
        omega, modes = self.omega[:count], self.motions.combined(self.vectors[:, :count])
        energies = self.balance.beam.unresolved(self.balance.vibratory_loads(modes, omega)[1])
        return np.asarray(energies / (2 * np.where(omega > 0, omega**2, np.inf)))

    def modes(self, count: int, radii: Array) -> tuple[Mode, ...]:
        """The lowest `count` modes, named, with the part of each shape that is in phase."""
        modes = self.motions.combined(self.vectors)
        blade, *paths = (Motions(r, x.real) for r, x in shapes_at(self.balance, modes, radii))
        energies = kinetic_energies(self.balance, modes).real
        return named_modes(self.omega, energies, blade, count, paths)


def vibration(model: LinearModel, count: int) -> Vibration:
    """The lowest `count` modes, or as many as there are."""
    balance, motions, mass, gyroscopic = model[:4]
    stiffness = (model.stiffness + model.stiffness.T) / 2
    # With the strain energy as the norm, this is Dunkerley's bound on the first elastic mode.
    flexibility = np.diag(mass)[len(balance.beam.hinges) :].sum()
    if flexibility <= 0:
        raise SolutionError(NO_MODES)
    spin = float(balance.forcing.spin @ balance.forcing.spin)
    first = min(1 / flexibility, _on_hinges(balance.beam, mass, spin))
    shift, floor = spin + 1e-4 * first, 1e-9 * spin + 1e-20 * first
    ceiling = _WIDEST * (spin + first)
    try:
        squares, vectors = lowest_eigenpairs(stiffness, mass, count + _EXTRA_MODES, shift, ceiling)
    except np.linalg.LinAlgError:
        squares = np.array([-np.inf])
    if squares[0] < -floor - _NEUTRAL * spin:
        raise InstabilityError(
            "the blade is statically unstable on its hinge, so it has no natural frequency there. "
            "Give the hinge a spring or an offset."
        )
    if gyroscopic.any():
        # The higher modes count by their residual flexibility under the Coriolis forces.
        definite = stiffness + shift * mass
        response = np.linalg.solve(definite, gyroscopic @ vectors)
        basis = reduced_basis(np.hstack([vectors, response]), definite, 1e-10)
        k, g, m = basis.T @ np.array([stiffness, gyroscopic, mass]) @ basis
        squares, coordinates = gyroscopic_modes(k, g, m, shift)
        vectors = basis @ coordinates[:, : vectors.shape[1]]
    omega = np.sqrt(np.where(squares > floor, squares, 0.0))[: min(count, vectors.shape[1])]
    matrices = np.array([stiffness, gyroscopic, mass])
    return Vibration(balance, motions, matrices, omega, vectors[:, :count], shift)


def _on_hinges(beam: ExactBeam, mass: Array, spin: float) -> float:
    """A squared frequency of the size of the hinges' own, which a stiff blade's would swamp."""
    inertias = np.diag(mass)[: len(beam.hinges)]
    sprung = (k / inertia for k, inertia in zip(beam.stiffness, inertias, strict=False) if inertia)
    turning = spin, (max(beam.rotor.rpm) * RAD_PER_SEC_PER_RPM) ** 2
    return float(max(*turning, *sprung) * bool(beam.hinges)) or np.inf


def kinetic_energies(balance: Balance, of: SmallMotions, pitched: bool = False) -> Array:
    """The mass products of the columns in flap, lag, torsion and stretch: (4, column, column).

    They are those of the elastic axis and of the inertia about it. Flap and lag are in the rotor's
    axes, or else in those that turn with the pitch.
    """
    beam, mass = balance.beam, balance.mass
    arm, rotation = skew(times(balance.shape.rotation, beam.at.shear_centre)), of.motion[:, 3:]
    displacement = of.motion[:, :3] - arm @ rotation
    about_it = np.concatenate([arm, np.broadcast_to(np.eye(3), arm.shape)], axis=1)
    inertia = about_it.swapaxes(1, 2) @ mass @ about_it
    axis = times(balance.shape.rotation, beam.direction)
    twist = axis[:, None] @ rotation
    slopes, polar = rotation - axis[:, :, None] * twist, (axis * times(inertia, axis)).sum(axis=1)
    if pitched:
        back = about(Z, -balance.forcing.pitch)
        displacement, slopes, inertia = back @ displacement, back @ slopes, back @ inertia @ back.T

    def product(weights: Array, motion: Array) -> Array:
        return np.asarray(motion.conj().T * weights @ motion)

    flap, lag, axial = (product(mass[:, 0, 0], displacement[:, i]) for i in range(3))
    flap += product(inertia[:, 1, 1], slopes[:, 1])
    lag += product(inertia[:, 0, 0], slopes[:, 0])
    return np.array([flap, lag, product(polar, twist[:, 0]), axial])


def shapes_at(balance: Balance, of: SmallMotions, radii: Array) -> list[Motions]:
    """The motions of the blade at these radii, and then those along each load path."""
    beam, found = balance.beam, []
    for i, member in enumerate(beam.blade.members):
        own = path_radii(member) if i else radii
        motion, rotation = of.at(beam.grid, i, own), rotation_at(beam, balance.shape, i, own)
        axis = rotation @ frames(member, own, inboard=True)[1] @ Z
        torsion = (axis[:, None] @ motion[:, 3:])[:, 0]
        found.append(Motions(own, np.array([motion[:, 0], motion[:, 1], torsion, motion[:, 2]])))
    return found


TOLERANCE = 2e-5  # on the estimated error of each frequency
STATIC_TOLERANCE = 1e-6  # on the unresolved fraction of a static case's strain energy
EXTRA_MODES = 2  # solved beyond those asked for, so that equal frequencies stay together
_USELESS = 0.01  # an error above this is refused, and not just warned of
_MOST_PASSES = 12
_REMEMBERED = 40  # solutions that a later case may start from
_MOST_DEGREES, _DEGREES_PER_MODE = 500, 6  # of freedom: beyond them, the error stands


class Solved(NamedTuple):
    """One case on one mesh. `errors` is (element, column), as fractions of the tolerance."""

    steady: Steady
    vibration: Vibration | None
    errors: Array
    error: float  # of the frequencies if there are any, and else of the strain energy
    loading: Loading

    @property
    def air(self) -> "BentAir | None":
        return cast("BentAir | None", self.steady.balance.air)

    def air_warnings(self) -> tuple[str, ...]:
        if self.air is None:
            return ()
        from .air import air_warnings

        return air_warnings(self.loading, self.air.along_span)


def solved(
    deck: Deck, beam: ExactBeam, loading: Loading, count: int, guess: Guess | None = None
) -> Solved:
    """The steady shape, and its lowest `count` modes with some to spare."""
    try:
        state = steady(beam, forcing(deck, beam, loading), guess)
        model = in_free_flight if deck.rotor.root == "free" else linear_model
        modes = vibration(model(state), count + EXTRA_MODES) if count else None
    except SolutionError as failure:
        raise type(failure)(f"in {loading}, {failure}") from None
    balance = state.balance
    coordinates = balance.shape.coordinates
    # The work sets a floor, for a blade that turns on its hinge and does not bend at all.
    work = np.abs(balance.loads * (state.motions.motion @ coordinates)).sum() if beam.hinges else 0
    redundant = balance.shape.redundant
    energy = beam.stiffness @ coordinates**2 + redundant @ redundant + 1e-3 * work
    static = beam.unresolved(balance.section_loads()) / (energy or np.inf)
    if modes is None:
        return Solved(state, None, static / STATIC_TOLERANCE, float(static.sum()), loading)
    # The shape's error moves a frequency only in proportion to the deflection itself.
    rotation = min(float(np.abs(state.motions.motion[:, 3:] @ coordinates).max()), 1.0)
    errors = np.hstack([modes.errors(count), rotation * static])
    error = float(errors.sum(axis=0).max()) + beam.error
    return Solved(state, modes, errors / TOLERANCE, error, loading)


def first_meshes(blade: Blade, radii: LoadRadii, count: int) -> list[Mesh]:
    """Of the blade and each load path, for so many modes."""
    span = blade.tip - min(member.root for member in blade.members)
    waves = count * (1.0 if blade.ei_lag is None else 0.55) / span
    return [
        first_mesh(member, np.append(own.points, own.steps), waves * member.length)
        for member, own in ((member, radii.on(member)) for member in blade.members)
    ]


def converged(
    deck: Deck,
    loadings: Sequence[Loading],
    count: int,
    edges: Iterable[float] = (),
    meshes: Sequence[Mesh] = (),
) -> tuple[ExactBeam, list[Solved]]:
    """One mesh for all these cases, and their solutions.

    Its cells end at each of `edges`. It is refined from `meshes`, if those are given.
    """
    blade, radii = deck.blade, radii_of(deck, loadings)
    meshes = meshes or first_meshes(blade, radii, count)
    radii = radii._replace(corners=np.append(radii.corners, list(edges)))
    pitch = sum(pitch_of(blade, loading.case) for loading in loadings) / len(loadings)
    for _ in range(_MOST_PASSES):
        beam = ExactBeam(blade, deck.rotor, meshes, radii, pitch)
        found = [solved(deck, beam, loading, count) for loading in loadings]
        errors = np.hstack([each.errors for each in found])
        finer = refined_where_failing(blade.members, meshes, errors)
        if finer is None or len(beam.stiffness) > _MOST_DEGREES + _DEGREES_PER_MODE * count:
            break
        meshes = finer
    check_usable(max(each.error for each in found))
    return beam, found


class Continuation:
    """Solves cases in turn, each from its neighbours and on their mesh, if that will do."""

    def __init__(self, deck: Deck, count: int = 0, basis: int = 0) -> None:
        """`count` modes are converged. The first mesh has room for `basis` of them."""
        self._deck, self._count, self._basis = deck, count, max(basis, count)
        self._last: Solved | None = None
        self._known: deque[tuple[Array, Guess]] = deque(maxlen=_REMEMBERED)

    def solved(self, loading: Loading) -> Solved:
        found, last = None, self._last
        # The redundant strains of load paths suit one pitch.
        turned = last and self._deck.blade.paths and last.loading.case.pitch != loading.case.pitch
        if last and last.loading.loads is loading.loads and not turned:
            guess = self._guess(_place(loading))
            with suppress(SolutionError):  # only a fresh start may say that there is no answer
                found = solved(self._deck, last.steady.balance.beam, loading, self._count, guess)
        if found is None or found.errors.sum(axis=0).max() > 1:
            members, beam = self._deck.blade.members, found and found.steady.balance.beam
            finer = found and beam and refined_where_failing(members, beam.meshes, found.errors)
            meshes = finer or first_meshes(
                self._deck.blade, radii_of(self._deck, [loading]), self._basis
            )
            found = converged(self._deck, [loading], self._count, meshes=meshes)[1][0]
            self._known.clear()
        self._last = found
        self._known.append((_place(loading), found.steady.guess()))
        return found

    def _guess(self, place: Array) -> Guess:
        """The nearest solution, carried on along the line through those beyond it."""
        places, guesses = zip(*self._known, strict=True)
        offsets = np.array(places) - place
        offsets /= np.abs(offsets).max(axis=0).clip(1e-300)
        distances = np.linalg.norm(offsets, axis=1)
        order = np.argsort(distances, kind="stable")
        nearest: Guess = guesses[order[0]]
        in_line = (
            offsets[order] @ offsets[order[0]] > (1 - 1e-9) * distances[order] * distances.min()
        )
        line = order[in_line][:4]
        if len(line) < 2 or np.diff(distances[line]).min() < distances.min() / 2:
            return nearest
        weights = lagrange(distances[line], np.zeros(1))[0]
        return nearest._replace(coordinates=weights @ [guesses[i].coordinates for i in line])


def _place(loading: Loading) -> Array:
    azimuth = loading.gravity.azimuth if loading.gravity else 0.0
    return np.array([*loading.case[:2], loading.flow or 0.0, azimuth, loading.wind_yaw or 0.0])


def check_usable(error: float) -> None:
    if error > _USELESS:
        raise SolutionError(
            "the mesh does not converge: the blade bends like a string, or its stiffnesses "
            "lie too far apart. Check that ei_flap is E times I, in the deck's units."
        )


def natural_modes(deck: Deck, case: Case, count: int, radii: Array) -> tuple[Mode, ...]:
    """The lowest of the turning blade under no other load, with their shapes at `radii`."""
    found = converged(deck, [Loading(case, LoadCase())], count)[1][0].vibration
    return found.modes(count, radii) if found else ()
