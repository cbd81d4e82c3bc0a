"""Work spread over processes, with its results in order. `run` and `study` share it."""

from __future__ import annotations

import signal
from collections import deque
from collections.abc import Callable, Generator, Iterable
from itertools import islice
from typing import TYPE_CHECKING, TypeVar

from bladecli.errors import SolutionError

if TYPE_CHECKING:
    from concurrent.futures import Future

_Item = TypeVar("_Item")
_Result = TypeVar("_Result")


def in_order(
    function: Callable[[_Item], _Result], items: Iterable[_Item], jobs: int, batch: int = 1
) -> Generator[_Result, None, None]:
    """A worker takes `batch` items at a time, and only a few batches are in memory.

    Close the generator to stop the workers.
    """
    if jobs == 1:
        yield from map(function, items)
        return
    from concurrent.futures import BrokenExecutor, ProcessPoolExecutor
    from multiprocessing import active_children

    others, remaining = set(active_children()), iter(items)
    pool = ProcessPoolExecutor(jobs, initializer=_leave_interrupts_to_the_parent)
    waiting: deque[Future[list[_Result]]] = deque()
    try:
        while some := list(islice(remaining, batch)):
            waiting.append(pool.submit(list, map(function, some)))
            if len(waiting) > 8 * jobs:
                yield from waiting.popleft().result()
        while waiting:
            yield from waiting.popleft().result()
    except BrokenExecutor:
        raise SolutionError("a worker was killed, perhaps for memory. Try a lower -j.") from None
    except BaseException:
        for worker in set(active_children()) - others:
            worker.terminate()
        # One that was stopped in the middle of a result would leave the pool waiting for the rest.
        pool._result_queue._writer.close()  # type: ignore[attr-defined]
        raise
    finally:
        pool.shutdown()


def _leave_interrupts_to_the_parent() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    signal.signal(signal.SIGTERM, signal.SIG_DFL)
