"""The documented route to a GPU. `npm run test:python` provides a software adapter."""

import json

import pytest
from support import X, assert_close, command, real_polynomial, wx_im

import phasewright as pw


def test_install_gpu_makes_the_gpu_backends_work(tmp_path, monkeypatch, request):
    monkeypatch.setenv("PHASEWRIGHT_WEBGPU", str(tmp_path / "web gpu"))
    pw.close()
    request.addfinalizer(pw.close)
    f = real_polynomial(301)
    with pytest.raises(pw.BackendError, match="python -m phasewright install-gpu"):
        pw.solve(f, backend="gpu")

    command("install-gpu")
    pw.close()
    result = pw.solve(f, backend="hybrid", host_below=128, tolerance=1e-11)
    assert result.backend == "hybrid"
    assert result.stats.gpu.dispatches > 0
    assert result.stats.gpu.adapter in [adapter["name"] for adapter in json.loads(command("devices"))["adapters"]]
    assert_close(wx_im(result.phases), f(X), 1e-11)
    assert pw.convert(result, "wx-re").stats == result.stats
