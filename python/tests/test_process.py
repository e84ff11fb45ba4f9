"""The life of the engine's process: interrupts, crashes, threads, forks and exits."""

import json
import math
import multiprocessing
import os
import re
import signal
import subprocess
import sys
import textwrap
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from threading import Event
from types import SimpleNamespace

import numpy as np
import psutil
import pytest
from support import X, assert_close, real_polynomial, wait_until, wx_im

import phasewright as pw
from phasewright import _child
from phasewright._child import supervisor

posix_only = pytest.mark.skipif(os.name != "posix", reason="needs POSIX signals or fork")

#: Says the engine's process id, and then begins minutes of work that asks for no progress reports.
LONG_SOLVE = """
import numpy as np, phasewright as pw
from phasewright._child import supervisor
pw.solve([0.5])
print(supervisor.child.process.pid, flush=True)
def long_solve():
    coefficients = np.zeros(8_000_001)
    coefficients[::2] = 1e-7
    pw.solve(coefficients, method="layer-stripping", backend="cpu", threads=1)
"""


def check_solve(degree=9):
    """Returns the id of the process that solved."""
    f = real_polynomial(degree)
    assert_close(wx_im(pw.solve(f).phases), f(X))
    return supervisor.child.process.pid


def has_ended(process):
    try:
        return process.status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


@contextmanager
def script(body):
    """A Python process with no Node on its path, in a process group of its own as in a terminal, and its engine."""
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "stderr": subprocess.STDOUT, "text": True}
    command = [sys.executable, "-X", "dev", "-c", LONG_SOLVE + textwrap.dedent(body)]
    with subprocess.Popen(command, env={**os.environ, "PATH": ""}, start_new_session=True, **pipes) as python:
        engine = psutil.Process(int(python.stdout.readline()))
        try:
            yield python, engine
        finally:
            python.kill()
            if not has_ended(engine):
                engine.kill()


def wait_for_work(engine):
    wait_until(lambda: engine.memory_info().rss > 400e6)


def test_one_process_serves_every_call_until_closed():
    first = check_solve()
    with pytest.raises(pw.InputError):
        pw.solve([0, 2])
    assert check_solve() == first
    pw.close()
    assert not psutil.pid_exists(first)
    assert check_solve() != first


@posix_only
def test_ctrl_c_stops_a_long_solve_and_the_next_call_works():
    body = """
    import signal
    signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        long_solve()
    except KeyboardInterrupt:
        print("interrupted", pw.solve([0, 0.5]).degree, flush=True)
    input()
    """
    with script(body) as (python, engine):
        wait_for_work(engine)
        os.killpg(python.pid, signal.SIGINT)
        assert python.stdout.readline() == "interrupted 1\n"
        assert has_ended(engine)


def test_on_windows_the_process_gets_a_group_of_its_own(monkeypatch):
    new_group, seen, popen = 0x200, [], subprocess.Popen

    def popen_as_on_windows(command, creationflags=0, start_new_session=False, pass_fds=(), **options):
        seen.append((creationflags, start_new_session, list(pass_fds)))
        return popen(command, **options)

    pw.close()
    monkeypatch.setattr(_child, "sys", SimpleNamespace(platform="win32"))
    monkeypatch.setattr(subprocess, "CREATE_NEW_PROCESS_GROUP", new_group, raising=False)
    monkeypatch.setattr(subprocess, "Popen", popen_as_on_windows)
    try:
        check_solve()
    finally:
        pw.close()
    assert seen == [(new_group, False, [])]


@pytest.mark.skipif(sys.platform != "linux", reason="needs Linux's ulimit -v")
def test_solves_under_a_limit_on_address_space(tmp_path):
    body = """
    import sys, numpy as np, phasewright as pw
    c = np.zeros(10**6 + 1)
    c[[2, -1]] = 0.3, 0.4
    for threads in (8, 1, None):
        result = pw.solve(c, threads=threads)
    np.save(sys.argv[1], result.phases)
    try:
        pw.solve(np.zeros(2**25 + 1))
    except pw.BackendError as error:
        print(error)
    print(pw.solve([0, 0.5]).degree)
    """
    # OpenBLAS takes addresses of its own for every core.
    limited = ["sh", "-c", 'ulimit -v 4000000 && OPENBLAS_NUM_THREADS=1 exec "$@"', "sh", sys.executable]
    printed = subprocess.check_output([*limited, "-c", textwrap.dedent(body), tmp_path / "phases.npy"], text=True)
    assert re.fullmatch(r"This solve needs at least .* highest degree that would fit .*\n1\n", printed)
    # At x = 1 the signal is the identity, so the phases add up.
    assert_close(math.sin(math.fsum(np.load(tmp_path / "phases.npy"))), 0.7)
    printed = subprocess.check_output([*limited, "-m", "phasewright", "solve", "--coefficients", "0,0.5"])
    assert_close(wx_im(np.array(json.loads(printed)["phases"])), X / 2)


def test_a_plain_exit_is_quiet_and_leaves_no_process():
    with script("input()") as (python, engine):
        assert python.communicate("\n", timeout=60) == ("", None)
        assert has_ended(engine)


@pytest.mark.parametrize(
    "body", ["input()", "long_solve()", pytest.param("import os; os.fork(); input()", marks=posix_only)]
)
def test_a_killed_python_leaves_no_process(body):
    with script(body) as (python, engine):
        if "solve" in body:
            wait_for_work(engine)
        if "fork" in body:
            wait_until(lambda: len(psutil.Process(python.pid).children()) == 2)
        python.kill()
        wait_until(lambda: has_ended(engine), seconds=20)


def test_a_process_that_dies_in_a_call_raises_and_is_replaced():
    engine = psutil.Process(check_solve())
    with pytest.raises(pw.BackendError, match="signal 9" if os.name == "posix" else "exit status"):
        pw.targets.function(lambda x: engine.kill() or 0)
    assert check_solve() != engine.pid


def test_a_process_that_died_while_idle_is_replaced():
    engine = psutil.Process(check_solve())
    engine.kill()
    wait_until(lambda: supervisor.child.process.poll() is not None)
    assert check_solve() != engine.pid


@pytest.fixture
def preload(tmp_path, monkeypatch):
    """Makes the next engine run some JavaScript first."""
    pw.close()
    monkeypatch.setenv("NODE_OPTIONS", f'--require "{tmp_path / "preload.cjs"}"')
    yield (tmp_path / "preload.cjs").write_text
    pw.close()


@posix_only
def test_noise_on_stdout_does_not_reach_the_protocol(preload):
    preload("const noise = () => require('fs').writeSync(1, 'x'.repeat(1e5)); noise(); setInterval(noise, 20);")
    assert len({check_solve(degree) for degree in range(20)}) == 1


def test_a_process_that_cannot_start_says_why(preload):
    preload("console.error('no room'); process.exit(7);")
    with pytest.raises(pw.BackendError, match=r"(?s)exit status 7.*no room"):
        pw.solve(real_polynomial(10**6))


def test_a_callback_may_stop_a_call_but_not_begin_another():
    with pytest.raises(ZeroDivisionError):
        pw.solve([0, 0.5], on_progress=lambda _: 1 / 0)
    with pytest.raises(pw.PhasewrightError, match="callback"):
        pw.solve([0, 0.5], on_progress=lambda _: pw.solve([0.5]))
    check_solve()


def test_threads_share_the_process_and_get_their_own_answers():
    with ThreadPoolExecutor(8) as threads:
        assert len(set(threads.map(check_solve, range(100)))) == 1


@contextmanager
def call_under_way(degree):
    """Holds another thread in the middle of a call."""
    entered, resume = Event(), Event()
    with ThreadPoolExecutor(1) as thread:
        future = thread.submit(pw.solve, real_polynomial(degree), on_progress=lambda _: entered.set() or resume.wait())
        try:
            assert entered.wait(60)
            yield future
        finally:
            resume.set()


def test_close_ends_another_threads_call():
    # The reply is larger than the pipe, so the engine cannot have finished sending it.
    with call_under_way(10**6) as future:
        pw.close()
    assert isinstance(future.exception(), pw.BackendError)
    check_solve()


@posix_only
@pytest.mark.filterwarnings("ignore:.*fork")
def test_a_fork_in_the_middle_of_a_call_gets_its_own_process():
    ours = check_solve()
    with call_under_way(5) as future, multiprocessing.get_context("fork").Pool(2) as pool:
        assert ours not in pool.map_async(check_solve, range(8)).get(60)
    assert_close(wx_im(future.result().phases), real_polynomial(5)(X))
    assert check_solve() == ours
