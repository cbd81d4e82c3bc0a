"""`make bench`: run the benchmarks, and print each figure beside its target."""

import argparse
import compileall
import importlib
import os
import sys
from pathlib import Path


def target(row):
    if row.at_least is not None:
        return f">= {row.at_least:g}" + ("" if row.value >= row.at_least else "  MISSED")
    if row.at_most is not None:
        return f"<= {row.at_most:g}" + ("" if row.value <= row.at_most else "  MISSED")
    return ""


def main():
    known = sorted(path.stem[6:] for path in Path(__file__).parent.glob("bench_*.py"))
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", help=f"any of: {', '.join(known)}")
    parser.add_argument("--nrel5mw", help="the NREL 5 MW turbine's main ElastoDyn file")
    parser.add_argument("--iea15mw", help="the IEA 15 MW turbine's primary BeamDyn file")
    options = parser.parse_args()
    os.environ["OPENBLAS_NUM_THREADS"] = "1"
    sys.path.append(str(Path(__file__).parents[1] / "helpers"))
    # An installed package has its byte code; a checkout may have been told to write none.
    compileall.compile_dir(Path(__file__).parents[2] / "bladecli", quiet=1)
    for name in options.names or known:
        for row in importlib.import_module(f"bench_{name}").rows(options):
            print(f"{row.what:66}{row.value:9.2f} {row.unit:16}{target(row)}".rstrip(), flush=True)


if __name__ == "__main__":
    main()
