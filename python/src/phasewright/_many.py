"""Many polynomials in one call, here or spread over an executor."""

from __future__ import annotations

import copy
from collections.abc import Iterable, Iterator, Sequence
from concurrent.futures import Executor, as_completed
from typing import TYPE_CHECKING, Any, TypeAlias

from . import _outputs
from ._calls import call, check_keywords, fresh_warnings
from ._errors import BackendError, InputError, PhasewrightError
from ._inputs import GQSP_CONVENTIONS, Fields, polynomial_fields, take_form
from ._types import PolynomialInput, Progress, Result, SolveOptions
from ._wire import Packed

if TYPE_CHECKING:
    from typing_extensions import Unpack

Outcome: TypeAlias = Result[Any] | PhasewrightError
#: Polynomials as the engine takes them, by their place in the caller's list.
Batch: TypeAlias = dict[int, Fields]

#: An executor does not tell how many workers it has, so a sweep is cut into enough tasks for a large cluster.
TASKS = 256
#: The most numbers in a task of several polynomials. A larger polynomial goes alone, and can fail alone.
TASK_NUMBERS = 2**20


def solve_many(
    polynomials: Iterable[PolynomialInput],
    *,
    executor: Executor | None = None,
    convention: str | None = None,
    gqsp: bool = False,
    **options: Unpack[SolveOptions],
) -> list[Outcome]:
    """Solves polynomials in shared batches, with the options of `solve`.

    Returns, in order, a Result for each or else the exception that `solve` would have raised for it, so one failure
    loses nothing. A bad option raises. With an `executor`, such as Dask's `client.get_executor()`, the batches run on
    its workers, and a task that it cannot finish gives a BackendError for each of that task's polynomials.
    """
    check_keywords("solve_many", options, SolveOptions)
    sent = {**options, "convention": convention}
    form = take_form(sent)
    batch: Batch = {}
    outcomes: dict[int, Outcome] = {}
    for index, polynomial in enumerate(polynomials):
        try:
            fields = polynomial_fields(polynomial, gqsp or convention in GQSP_CONVENTIONS, **form)
            # A generator may fill one array again and again.
            batch[index] = fields if isinstance(polynomials, Sequence) else copy.deepcopy(fields)
        except InputError as error:
            outcomes[index] = error
    outcomes |= _solve_batch(batch, sent) if executor is None else _solve_on(executor, batch, sent)

    ordered = [outcomes[index] for index in range(len(outcomes))]
    _outputs.warn(
        f"Polynomial {index}: {message}"
        for index, outcome in enumerate(ordered)
        if isinstance(outcome, Result)
        for message in fresh_warnings(outcome, batch[index])
    )
    return ordered


def _solve_batch(batch: Batch, options: Fields) -> dict[int, Outcome]:
    replies = call("solveMany", options, polynomials=list(batch.values()))
    return {
        index: _outputs.result(reply["value"]) if "value" in reply else _outputs.exception(reply["failure"])
        for index, reply in zip(batch, replies, strict=True)
    }


def _solve_on(executor: Executor, batch: Batch, options: Fields) -> dict[int, Outcome]:
    on_progress = options.pop("on_progress", None)
    outcomes: dict[int, Outcome] = {}
    tasks = {}
    try:
        for task in _split(batch):
            tasks[executor.submit(_solve_batch, task, options)] = task
        for future in as_completed(tasks):
            try:
                outcomes |= future.result()
            except InputError:
                raise
            except Exception as cause:
                error = BackendError(f"The task failed on the executor: {type(cause).__name__}: {cause}")
                error.__cause__ = cause
                outcomes |= dict.fromkeys(tasks[future], error)
            if on_progress:
                on_progress(Progress("solving", len(outcomes) / len(batch)))
    finally:
        for future in tasks:
            future.cancel()
    return outcomes


def _split(batch: Batch) -> Iterator[Batch]:
    sizes = {index: _count_numbers(fields) for index, fields in batch.items()}
    limit = min(TASK_NUMBERS, sum(sizes.values()) / TASKS)
    task: Batch = {}
    filled = 0
    for index, size in sizes.items():
        if task and filled + size > limit:
            yield task
            task, filled = {}, 0
        task[index] = batch[index]
        filled += size
    if task:
        yield task


def _count_numbers(value: object) -> int:
    if isinstance(value, dict):
        return sum(map(_count_numbers, value.values()))
    return value.array.size if isinstance(value, Packed) else 0
