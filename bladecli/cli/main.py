"""The `bladecli` command. Nothing here imports numpy until a command runs."""

import gc
import os
import signal
import sys

import click

from bladecli import __version__
from bladecli.errors import InputError
from bladecli.messages import one_line, printable
from .analyses import COMMANDS, check, require
from .convert import convert
from .diff import diff
from .example import example
from .output import BAD_INPUT, explain, outlasting_its_reader, warn
from .run import run

_THREAD_SETTINGS = ("OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS", "MKL_NUM_THREADS")


class _Commands(click.Group):
    """Lists commands in the order of their adding, and gives every failure its exit status."""

    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(self.commands)

    def invoke(self, ctx: click.Context) -> None:
        try:
            super().invoke(ctx)
        except click.UsageError as error:  # it may quote a file's name
            raise click.UsageError(printable(error.format_message()), error.ctx) from None
        except (click.ClickException, click.exceptions.Exit):
            raise
        except KeyboardInterrupt:
            warn("interrupted")
            ctx.exit(130)
        except Exception as error:
            status, message = explain(error)
            warn(f"error: {one_line(message)}")
            ctx.exit(status)


@click.group(
    cls=_Commands,
    commands=[*(COMMANDS | {"require": require}).values(), check, convert, run, diff, example],
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
)
@click.version_option(__version__, message="bladecli %(version)s")
def cli() -> None:
    """Structure and dynamics of rotor blades. Describe a blade once; every method runs on it.

    FILE is a YAML deck, a card file or another tool's file; - is standard input.
    Exit status: 0 done, 1 a verdict failed, 2 bad input, 3 no solution.

    \b
    Example:
      bladecli example wf1 | bladecli moments -
    """


def main() -> None:
    # The matrices are small: BLAS threads would only fight each other under `make -j`.
    if not any(name in os.environ for name in _THREAD_SETTINGS):
        os.environ.update(dict.fromkeys(_THREAD_SETTINGS, "1"))
    signal.signal(signal.SIGTERM, signal.default_int_handler)  # so that drafts are removed
    # Imports make many objects and no garbage: looking for it costs a tenth of a short run.
    gc.set_threshold(100_000)
    sys.stdout, sys.stderr = outlasting_its_reader(sys.stdout), outlasting_its_reader(sys.stderr)
    try:
        cli(prog_name="bladecli")
    except InputError as error:  # in writing the help or the version
        warn(f"error: {error}")
        sys.exit(BAD_INPUT)
    finally:
        gc.freeze()
