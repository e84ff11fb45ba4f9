"""solve_many, in this process and on executors."""

import multiprocessing
import os
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor

import numpy as np
import psutil
import pytest
from distributed import Client, LocalCluster
from support import X, assert_close, real_polynomial, wx_im

import phasewright as pw


def check(outcomes, polynomials):
    for outcome, f in zip(outcomes, polynomials, strict=True):
        assert_close(wx_im(outcome.phases), f(X))


@pytest.fixture(scope="module", params=["here", "processes"])
def executor(request):
    if request.param == "here":
        yield None
    else:
        with ProcessPoolExecutor(2, multiprocessing.get_context("spawn")) as pool:
            yield pool


def test_each_failure_stays_with_its_polynomial(executor):
    good = [real_polynomial(degree % 40) for degree in range(400)]
    seen = []
    with pytest.warns(pw.PhasewrightWarning, match="Polynomial 2: .*dropped"):
        outcomes = pw.solve_many([[0, 2], "text", [0, 0.5, 0], *good], executor=executor, on_progress=seen.append)
    assert [type(outcome) for outcome in outcomes[:3]] == [pw.InputError, pw.InputError, pw.Result]
    check(outcomes[3:], good)
    assert seen


def test_a_missed_tolerance_keeps_its_best_attempt(executor):
    easy, hard = pw.solve_many([[0, 1e-9], [0, 0.9]], executor=executor, method="fpi", max_iterations=2)
    assert easy.error <= 1e-12
    assert isinstance(hard, pw.ToleranceError)
    assert hard.best.error > 1e-12


def test_a_bad_option_raises(executor):
    with pytest.raises(pw.InputError, match="Unknown method"):
        pw.solve_many([[0, 0.5]], executor=executor, method="guess")


def test_no_polynomials(executor):
    assert pw.solve_many([], executor=executor) == []


def test_a_generator_may_reuse_its_array():
    def sweep():
        coefficients = np.zeros(2)
        for coefficients[1] in (0.1, 0.2):
            yield coefficients

    check(pw.solve_many(sweep()), [lambda x: 0.1 * x, lambda x: 0.2 * x])


def test_a_lost_task_loses_only_its_own_polynomials():
    class Lossy(ThreadPoolExecutor):
        def submit(self, work, task, options):
            return super().submit(os.stat, "") if 1 in task else super().submit(work, task, options)

    polynomials = [real_polynomial(degree) for degree in (5, 6, 7)]
    with Lossy() as lossy:
        outcomes = pw.solve_many(polynomials, executor=lossy)
    assert isinstance(outcomes[1], pw.BackendError)
    assert isinstance(outcomes[1].__cause__, FileNotFoundError)
    check(outcomes[::2], polynomials[::2])


def test_a_dask_sweep_survives_a_killed_worker(tmp_path):
    polynomials = [real_polynomial(degree) for degree in range(200, 280)]
    loopback = {
        "host": "127.0.0.1",
        "scheduler_kwargs": {"dashboard": False, "dashboard_address": "127.0.0.1:0"},
        "dashboard_address": None,
        "worker_dashboard_address": None,
    }
    cluster = LocalCluster(n_workers=2, threads_per_worker=1, local_directory=tmp_path, **loopback)
    with cluster, Client(cluster) as client:
        workers = {address: psutil.Process(pid) for address, pid in client.run(os.getpid).items()}
        killed = []

        def kill_a_busy_worker(progress):
            if killed or progress.fraction < 0.1:
                return
            for address, tasks in client.processing().items():
                if tasks and not killed:
                    workers[address].kill()
                    killed.append(address)

        sweep = [*polynomials, [0, 2]]
        outcomes = pw.solve_many(sweep, executor=client.get_executor(), on_progress=kill_a_busy_worker)
        assert len(killed) == 1
        assert killed[0] not in client.nthreads()
    assert isinstance(outcomes.pop(), pw.InputError)
    check(outcomes, polynomials)
