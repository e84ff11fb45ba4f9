"""Files that SciPy, h5py, NumPy and pandas save give the command the same phases as the plain list."""

import functools
import gzip
import json
import subprocess
import zlib

import h5py
import numpy as np
import pandas as pd
import pytest
import scipy.io
import scipy.sparse

import phasewright as pw
from phasewright import _node

# Short decimals, since pandas' JSON and openpyxl round.
REAL = np.array([0, 0.5, 0, -0.3, 0, 0.125])
COMPLEX = np.array([0.1 + 0.05j, 0.2j, 0.3 - 0.25j, -0.1])


def run(*arguments):
    line = _node.command("cli.js", *map(str, arguments))
    return subprocess.run(line, capture_output=True, text=True, stdin=subprocess.DEVNULL, check=False)


def output(*arguments):
    done = run(*arguments)
    assert done.returncode == 0, done.stderr
    return json.loads(done.stdout)


def refusal(*arguments):
    done = run(*arguments)
    assert (done.returncode, done.stdout) == (2, ""), done.stderr
    return done.stderr


@functools.cache
def plain(gqsp):
    numbers = COMPLEX if gqsp else REAL
    return output("solve", "--coefficients", str(numbers.tolist()), *["--gqsp"] * gqsp)["phases"]


def hdf5(path, arrays, libver=None, **options):
    with h5py.File(path, "w", libver=libver) as file:
        for name, array in arrays.items():
            file.create_dataset(name, data=array, **(options if np.ndim(array) else {}))


def mat73(path, arrays):
    """As `save -v7.3` does: HDF5 after a header, transposed, with a class for each variable."""
    with h5py.File(path, "w", userblock_size=512) as file:
        for name, value in arrays.items():
            is_text = isinstance(value, str)
            array = np.atleast_2d(np.array([ord(c) for c in value], np.uint16) if is_text else value).T.copy()
            if np.iscomplexobj(array):
                array = array.view([("real", "<f8"), ("imag", "<f8")])
            dataset = file.create_dataset(name, data=array, compression="gzip")
            dataset.attrs["MATLAB_class"] = np.bytes_("char" if is_text else "double")
    with path.open("r+b") as file:
        file.write(b"MATLAB 7.3 MAT-file".ljust(124) + b"\0\2IM")


def gzipped(write):
    def write_gzipped(path, arrays):
        write(path, arrays)
        path.write_bytes(gzip.compress(path.read_bytes()))

    return write_gzipped


#: Each has its extension, and takes a path and named values.
CONTAINERS = {
    "savez": (".npz", lambda path, arrays: np.savez(path, **arrays)),
    "savez_compressed": (".npz", lambda path, arrays: np.savez_compressed(path, **arrays)),
    "savemat": (".mat", scipy.io.savemat),
    "savemat, compressed": (".mat", functools.partial(scipy.io.savemat, do_compression=True, oned_as="column")),
    "MATLAB 7.3": (".mat", mat73),
    "h5py": (".h5", hdf5),
    "h5py, filters": (
        ".h5",
        functools.partial(hdf5, libver="latest", chunks=(3,), compression="gzip", shuffle=True, fletcher32=True),
    ),
    "h5py, under gzip": (".h5.gz", gzipped(hdf5)),
}
every_container = pytest.mark.parametrize("container", CONTAINERS)


def saved(folder, container, arrays):
    extension, write = CONTAINERS[container]
    path = folder / f"saved{extension}"
    write(path, arrays)
    return path


@every_container
def test_the_only_list_needs_no_key(tmp_path, container):
    path = saved(tmp_path, container, {"c": REAL, "degree": 5.0, "note": "a fit"})
    assert output("solve", path)["phases"] == plain(False)
    path.write_bytes(path.read_bytes()[:-20])
    assert "cut short" in refusal("solve", path)


@every_container
def test_a_key_picks_one_of_several(tmp_path, container):
    path = saved(tmp_path, container, {"f": REAL, "p": COMPLEX})
    assert '"f" (6), "p" (4). Pick one with --key' in refusal("solve", path)
    assert output("solve", path, "--key", "p", "--gqsp")["phases"] == plain(True)


@every_container
def test_gqsp_angles_as_named_arrays(tmp_path, container):
    path = saved(tmp_path, container, {**{name: np.array(each) for name, each in plain(True).items()}, "p": COMPLEX})
    assert output("verify", path, path, "--key", "p")["ok"]


def test_keys_for_angles(tmp_path):
    path = saved(tmp_path, "savez", {"c": REAL, "found": plain(False), "guess": np.zeros(6)})
    np.savetxt(tmp_path / "c.txt", REAL)
    assert output("verify", path, tmp_path / "c.txt", "--key", "found")["ok"]
    assert "with --angles-key" in refusal("verify", path, path, "--key", "c")
    assert output("verify", path, path, "--key", "c", "--angles-key", "found")["ok"]
    assert output("convert", path, "--key", "found", "--from", "wx-im", "--convention", "wx-re")["degree"] == 5


def test_structs_and_groups(tmp_path):
    others = {"label": "odd", "mask": np.array([True, False]), "empty": []}
    fit = {**others, "inner": {"c": REAL}}
    assert output("solve", saved(tmp_path, "savemat, compressed", {"fit": fit}))["phases"] == plain(False)
    path = saved(tmp_path, "h5py", {"fit/c": REAL.astype(">f8"), "fit/x": np.arange(9)})
    assert output("solve", path, "--key", "/fit/c")["phases"] == plain(False)


@pytest.mark.parametrize("container", ["savez", "savemat", "MATLAB 7.3", "h5py"])
@pytest.mark.parametrize("axis", [0, 1])
def test_real_and_imaginary_parts_in_a_matrix(tmp_path, container, axis):
    path = saved(tmp_path, container, {"p": np.stack([COMPLEX.real, COMPLEX.imag], axis)})
    assert output("solve", path, "--gqsp")["phases"] == plain(True)


@pytest.mark.parametrize(
    ("container", "value", "cause"),
    [
        ("savemat", scipy.sparse.csc_array(REAL[None]), "is sparse"),
        ("savemat", REAL.astype(object), "is a cell array"),
        ("savez", REAL.astype(object), "is an object array"),
    ],
)
def test_a_list_that_cannot_be_read_is_not_passed_over(tmp_path, container, value, cause):
    path = saved(tmp_path, container, {"coef": value, "interval": np.array([0, 1.0])})
    with pytest.raises(pw.InputError, match=f'"coef" {cause}.*"interval"'):
        pw.load(path)
    assert pw.load(path, key="interval").tolist() == [0, 1]


@every_container
def test_a_convention_beside_the_angles(tmp_path, container):
    theta, phi, first = pw.solve(COMPLEX, convention="qrisp").phases
    path = saved(tmp_path, container, {"theta": theta, "phi": phi, "lambda": first, "convention": "qrisp"})
    np.testing.assert_allclose(pw.response(pw.load(path)).coef, COMPLEX, atol=1e-12)


@pytest.mark.parametrize("holder", ["/", "run", "run/phases"])
@pytest.mark.parametrize("text", [str, np.bytes_])
def test_a_convention_in_an_attribute(tmp_path, holder, text):
    with h5py.File(tmp_path / "a.h5", "w") as file:
        file["run/phases"] = pw.solve(REAL, convention="gslw").phases
        file[holder].attrs.update(convention=text("gslw"), scale=0.5)
    with pytest.warns(pw.PhasewrightWarning, match='not "scale"'):
        angles = pw.load(tmp_path / "a.h5")
    np.testing.assert_allclose(pw.response(angles).coef, REAL, atol=1e-12)


def test_a_convention_that_is_unknown_asks_for_the_right_flag(tmp_path):
    path = saved(tmp_path, "savez", {"theta": REAL, "phi": REAL, "lambd": 0.5, "convention": "mine"})
    assert "--from: " in refusal("convert", path, "--convention", "gqsp")
    assert output("convert", path, "--from", "qrisp", "--convention", "gqsp")["degree"] == 5


def test_the_header_of_an_unnamed_column_is_no_coefficient(tmp_path):
    pd.Series(REAL).to_excel(tmp_path / "c.xlsx", index=False)
    with pytest.raises(pw.InputError, match="Put a name above"):
        pw.load(tmp_path / "c.xlsx")
    pd.DataFrame({"c": REAL}).to_excel(tmp_path / "c.xlsx", index=False)
    assert pw.load(tmp_path / "c.xlsx").tolist() == REAL.tolist()


def frame(values):
    return pd.DataFrame({"k": range(len(values)), "c": values})


def noted(values):
    return frame(values).assign(note=[f"term {k}, as fitted" for k in range(len(values))])


TABLES = {
    "c.csv": lambda path, values: frame(values).to_csv(path),
    "c.csv.gz": lambda path, values: frame(values).to_csv(path),
    "noted.csv": lambda path, values: noted(values).to_csv(path),
    "row.csv": lambda path, values: pd.DataFrame([values]).to_csv(path),
    "records.json": lambda path, values: noted(values).to_json(path, orient="records"),
    "columns.json": lambda path, values: frame(values).to_json(path),
    "c.xlsx": lambda path, values: noted(values).to_excel(path),
    "series.xlsx": lambda path, values: pd.Series(values).to_excel(path),
    "c.txt.gz": np.savetxt,
    "long.npy": lambda path, values: np.save(path, values.astype(np.result_type(values, np.longdouble))),
    "long.h5": lambda path, values: hdf5(path, {"c": values.astype(np.result_type(values, np.longdouble))}),
}


@pytest.mark.parametrize("name", TABLES)
@pytest.mark.parametrize("gqsp", [False, True])
def test_tables(tmp_path, name, gqsp):
    TABLES[name](tmp_path / name, COMPLEX if gqsp else REAL)
    assert output("solve", tmp_path / name, *["--gqsp"] * gqsp)["phases"] == plain(gqsp)


@pytest.mark.parametrize("index", [True, False])
def test_an_empty_cell_in_a_workbook(tmp_path, index):
    pd.DataFrame({"c": [np.nan, 0.5, 0, 0.3]}).to_excel(tmp_path / "c.xlsx", index=index)
    assert "Row 2:" in refusal("solve", tmp_path / "c.xlsx")


@pytest.mark.parametrize("container", ["savez_compressed", "savemat, compressed", "MATLAB 7.3", "h5py"])
def test_a_list_longer_than_any_buffer(tmp_path, container):
    angles = np.random.default_rng(1).normal(size=140_001) * 1e-4
    path = saved(tmp_path, container, {"angles": angles})
    output("convert", path, "--from", "wx-im", "-o", tmp_path / "read.npy")
    np.testing.assert_array_equal(np.load(tmp_path / "read.npy"), angles)


def test_hdf5_reads_no_other_file(tmp_path):
    other, raw = saved(tmp_path, "h5py", {"c": REAL}), tmp_path / "raw.bin"
    REAL.tofile(raw)
    layout = h5py.VirtualLayout(REAL.shape, float)
    layout[:] = h5py.VirtualSource(other, "c", REAL.shape)
    with h5py.File(tmp_path / "links.h5", "w") as file:
        file["linked"] = h5py.ExternalLink(other, "c")
        file["loop"] = file
        file.create_dataset("stored", REAL.shape, float, external=[(str(raw), 0, REAL.nbytes)])
        file.create_virtual_dataset("virtual", layout)
    for key, cause in [("linked", "another file"), ("stored", "another file"), ("virtual", "virtual dataset")]:
        assert cause in refusal("solve", tmp_path / "links.h5", "--key", key)


def test_hdf5_that_unpacks_to_too_much(tmp_path):
    with h5py.File(tmp_path / "bombs.h5", "w") as file:
        file.create_dataset("filled", (2**37,), float, chunks=(2**16,), fillvalue=0.5)
        file.create_dataset("wide", (4,), float, chunks=(2**28,), maxshape=(None,))
        hidden = file.create_dataset("hidden", (4,), float, chunks=(4,), compression="gzip")
        hidden.id.write_direct_chunk((0,), zlib.compress(bytes(2**27), 1))
    for key in ["filled", "wide", "hidden"]:
        assert "limit" in refusal("solve", tmp_path / "bombs.h5", "--key", key)


def test_a_filter_that_is_a_plugin_is_named(tmp_path):
    hdf5(tmp_path / "c.h5", {"c": np.zeros(1000)}, compression="lzf")
    assert '"lzf"' in refusal("solve", tmp_path / "c.h5")
