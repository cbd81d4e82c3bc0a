"""Every key that a deck may hold, found from the readers themselves."""

import ast
from importlib import import_module

from support import ROOT

from bladecli.methods.table import METHODS


def deck_keys():
    """The arguments of every call of `allow`, which is how a reader takes a key."""
    for path in (ROOT / "bladecli").rglob("*.py"):
        if "allow" not in (text := path.read_text("utf-8")):
            continue
        module = import_module(".".join(path.relative_to(ROOT).with_suffix("").parts))
        for node in ast.walk(ast.parse(text)):
            called = ast.unparse(node.func) if isinstance(node, ast.Call) else ""
            if called.endswith(".allow") or called == "_allow_or_flag":
                keys = ", ".join(map(ast.unparse, node.args[called == "_allow_or_flag" :]))
                for name in ("hinge_angle", "flapping"):  # the one local name among them
                    yield from eval(
                        f"[{keys}]", vars(module) | {"keys": (), "name": name, "blocks": METHODS}
                    )
