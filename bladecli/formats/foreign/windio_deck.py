"""A deck that names a windIO file: when it takes the layers, and the loads that it then has."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

from bladecli.errors import NOWHERE, InputError, reading_warnings
from bladecli.formats.descriptions.description import MASS_KEYS
from bladecli.formats.syntax import NOT_NEGATIVE, Entry, Source
from bladecli.formats.syntax.yaml_tree import Node, merged, parse, plain_tree
from bladecli.model import RAD_PER_SEC_PER_RPM, Deck
from . import windio
from .windio_layup import LayeredBlade, located

_MATRICES = (
    "The file's matrices are used here, and its layers only by `strength`. For the layers, name "
    "the file under `layup.import`."
)
_LAYERS = "The blade is built from the windIO file's layers, which hold no glue, bolts or fittings."
_NO_DESIGN = (
    "The deck gives no loads, so steady cases are made from the file's polars and speeds: {}. "
    "They are not design loads: they have no gusts, turbulence, faults or partial factors."
)
_STORMS = {"i": 70.0, "ii": 59.5, "iii": 52.5}  # m/s: the 50-year gust of each class of IEC 61400-1
_STORM_YAW = [-15, 15]


@dataclass(frozen=True)
class WindioDeck:
    """`top` is the deck, and `read` gives a `Deck` from a tree, its file and what that states."""

    top: Entry
    source: Source
    read: Callable[..., Deck]

    def deck(self) -> Deck:
        blade = self._file["components"]["blade"]
        structure = blade["internal_structure_2d_fem"] or blade["structure"]
        matrices = blade["elastic_properties_mb"]["six_x_six"] or structure["elastic_properties"]
        if self.top["layup"] or (structure["layers"] and (self.top["materials"] or not matrices)):
            try:
                deck = self._of_layers(with_cases=False)
            except InputError as error:  # `airloads` can still take the shape and the polars
                if self.top["layup"] or not (self.top["aero"] or self.top["rotor"]["schedule"]):
                    raise
                return replace(self.read(self.top.node, self.source), no_structure=error)
            return deck if self._has_loads() else replace(deck, layered=self.for_strength)
        deck = self.read(self.top.node, self.source)
        if not structure["layers"]:
            return deck
        return replace(deck, notes=(*deck.notes, _MATRICES), layered=self.for_strength)

    @property
    def _file(self) -> Entry:
        return windio.IncludingEntry(parse(self.source))

    def for_strength(self) -> Deck:
        return self._loaded

    @cached_property
    def _loaded(self) -> Deck:
        with reading_warnings() as warnings:
            deck = self._of_layers(with_cases=not self._has_loads())
        return replace(deck, warnings=tuple(warnings))

    def _has_loads(self) -> bool:
        top, strength = self.top, self.top["strength"]
        stated = top["rotor"]["schedule"], top["aero"]["flow"], strength["loads"]
        return any((top["moments"], *stated, strength["fatigue"]))

    def _of_layers(self, with_cases: bool) -> Deck:
        top, file = self.top, self._file
        keys = top["import"] or top["layup"]["import"]
        keys = keys if keys.is_mapping else keys.holding(located({}, keys))
        hub = keys.allow("file", "hub_radius", *MASS_KEYS)["hub_radius"]
        stated = windio.hub_radius(file)
        if stated is None and not hub:
            hub.warn("The file gives no hub radius, so the root is on the axis. Give it here.")
        blade = LayeredBlade(file, hub.number(NOT_NEGATIVE, stated or 0.0))
        rotor = windio.rotor_of(file, blade.version)
        cases = _cases(file, rotor.rpm[0] * RAD_PER_SEC_PER_RPM * blade.tip) if with_cases else {}
        tree = _laid_over(_base(top, keys, blade, cases), top)
        deck = self.read(tree, self.source, rotor=rotor, title=windio.title_of(file))
        notes = _LAYERS, *blade.notes, *windio.speed_note(file, rotor.rpm[0])
        if cases:
            NOWHERE.warn(_NO_DESIGN.format(" and ".join(cases)))
        whole = (Entry(tree)[key] for key in ("materials", "layup", "data"))
        written = {entry.key: plain_tree(entry.node) for entry in whole if entry}
        return replace(deck, notes=notes + deck.notes, imported_layup=written)


def _base(top: Entry, keys: Entry, blade: LayeredBlade, cases: dict[str, Any]) -> Node:
    """The deck that the file stands for. `keys` are those of the import."""
    if top["units"].choice("si", "ips", default="si") != "si":
        raise top["units"].error("a windIO file's layers are read in SI. Give `si`.")
    sense = top["rotor"]["twist_sense"].choice("feather", "nose_up", default="feather")
    masses = located({key: keys[key].node for key in MASS_KEYS if keys[key]}, keys)
    base = {
        "units": "si",
        "rotor": {"twist_sense": sense},
        "layup": merged(blade.layup(1 if sense == "feather" else -1), masses),
        "materials": blade.materials(top["materials"], str(plain_tree(top["layup"].node)).lower()),
    }
    return located(base | ({"moments": {"load_cases": cases}} if cases else {}), top)


def _laid_over(base: Node, top: Entry) -> Node:
    """The deck's keys over the file's. Its layers lie inside the file's."""
    added = [layer.node for layer in top["layup"]["layers"].items()]
    own = Entry(base)["layup"]["layers"]
    layers = own.node._replace(value=[*(layer.node for layer in own.items()), *added])
    tree = Entry(merged(base, top.node))
    layup = {k: x.node for k, x in tree["layup"].named().items() if k.lower() != "import"}
    keys = {k: x.node for k, x in tree.named().items() if k.lower() != "import"}
    return located(keys | {"layup": located(layup | {"layers": layers}, top["layup"])}, top)


def _cases(file: Entry, tip_speed: float) -> dict[str, Any]:
    """The wind at which the rotor reaches its speed, where the thrust is greatest; and a storm."""
    control, cases = file["control"], dict[str, Any]()
    ratio = (control["optimal_tsr"] or control["torque"]["tsr"]).number(NOT_NEGATIVE, 0.0)
    if tip_speed and ratio:
        weight = {"azimuth": [90, 270]}
        cases["rated wind"] = {"flow": round(tip_speed / ratio, 2), "gravity": weight}
    if storm := _STORMS.get(file["assembly"]["turbine_class"].text("").lower()):
        cases["parked storm"] = {"wind": {"speed": storm, "yaw": _STORM_YAW}, "pitch": 90}
    return cases
