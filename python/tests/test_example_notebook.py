"""examples/linear-system.ipynb, run through a real kernel. Its own cells assert that the circuit inverts the matrix."""

from pathlib import Path
from xml.etree import ElementTree

import nbformat
from nbclient import NotebookClient

NOTEBOOK = Path(__file__).parents[1] / "examples/linear-system.ipynb"


def test_it_is_stored_without_outputs():
    notebook = nbformat.read(NOTEBOOK, as_version=4)
    nbformat.validate(notebook)
    assert not any(cell.get("outputs") or cell.get("execution_count") for cell in notebook.cells)


def test_it_runs_and_shows_its_plots(tmp_path, monkeypatch):
    monkeypatch.setenv("JUPYTER_PREFER_ENV_PATH", "1")
    monkeypatch.setenv("IPYTHONDIR", str(tmp_path / "ipython"))
    notebook = nbformat.read(NOTEBOOK, as_version=4)
    NotebookClient(notebook, timeout=300, resources={"metadata": {"path": tmp_path}}).execute()
    outputs = {cell.id: cell.outputs for cell in notebook.cells if cell.cell_type == "code"}

    for name, kind in (("target", "ChebyshevTarget"), ("angles", "Result")):
        (shown,) = outputs[name]
        assert shown.data.keys() == {"text/plain", "image/svg+xml"}
        assert shown.data["text/plain"].startswith(f"<{kind}: family='inverse', degree=")
        plot = ElementTree.fromstring(shown.data["image/svg+xml"])
        assert "function" in "".join(plot.itertext())
        assert sum(len(path.get("d")) > 500 for path in plot.findall(".//{*}path")) >= 2
    assert outputs["system"][0].text.startswith("|A x - b| = ")
    assert "ok=True" in outputs["file"][0].data["text/plain"]
