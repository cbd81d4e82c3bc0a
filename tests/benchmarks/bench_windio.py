"""The IEA 15 MW blade from its layers: its cost, and its errors over the reference's tolerances."""

import real_layups as real
from measure import BLADECLI, IMPORT_NUMPY, Row, against_numpy, process, side_by_side


def rows(options):
    if not real.FILES[1].exists():
        return
    file, layers = real.FILES[1], ("--set", "layup.changes.Spar_Cap_SS.scale=1")
    for name, more in (("spinning", ()), ("in wind", ("--set", "moments.flow=10.6"))):
        ratio, _ = against_numpy("moments", file, *layers, *more, repeats=3)
        yield Row(f"moments from the IEA 15 MW layers, {name}", ratio, "x import numpy", at_most=50)
    cost = min(process([*BLADECLI, "strength", file], status=1) for _ in range(2))
    ratio = cost.seconds / side_by_side(IMPORT_NUMPY)[0].seconds
    yield Row("strength on the IEA 15 MW file", ratio, "x import numpy", at_most=200)
    yield Row("strength on the IEA 15 MW file", cost.megabytes, "MB", at_most=600)
    for version, file in enumerate(real.FILES, 1):
        for compare in (real.of_sections, real.of_thinner_caps, real.of_cases, real.of_the_verdict):
            for name, miss in compare(file).items():
                yield Row(f"windIO {version}: {name}", miss, "x tolerance", at_most=1)
