"""The wheel, its stubs, its manual and its examples."""

import ast
import importlib.metadata
import inspect
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from support import COMMAND, ROOT

import polarssd
from polarssd import _native

PACKAGE = Path(polarssd.__file__).parent


def test_the_wheel_has_the_stable_abi_and_needs_only_numpy():
    wheel = importlib.metadata.distribution("polarssd")
    assert "-abi3-" in wheel.read_text("WHEEL") and (PACKAGE / "py.typed").exists()
    assert [re.match(r"\w+", needed)[0] for needed in wheel.requires] == ["numpy"]
    version = subprocess.check_output([COMMAND, "--version"], text=True).split()[1]
    assert wheel.version == polarssd.__version__ == version


def test_the_stubs_match_the_extension():
    def public(thing):
        return {name for name in vars(thing) if not name.startswith("_")}

    stubs = ast.parse((PACKAGE / "_native.pyi").read_text()).body
    classes = {stub.name: stub.body for stub in stubs if isinstance(stub, ast.ClassDef)}
    constants = {s.target.id for s in stubs if isinstance(s, ast.AnnAssign) and not s.value}
    assert public(_native) == constants | set(classes)
    for name, methods in classes.items():
        real = getattr(_native, name)
        assert public(real) == {it.name for it in methods if not it.name.startswith("_")}
        for method in methods:
            function = real if method.name == "__new__" else getattr(real, method.name)
            if callable(function):
                parameters = [it for it in inspect.signature(function).parameters if it != "self"]
                assert parameters == [
                    it.arg for it in method.args.args if it.arg not in ("self", "cls")
                ]


def test_all_that_is_public_has_a_docstring():
    for name in polarssd.__all__:
        thing = getattr(polarssd, name)
        members = [getattr(thing, it) for it in vars(thing) if not it.startswith("_")]
        assert all(it.__doc__ for it in [thing, *members]), name


def test_the_manuals_code_runs():
    blocks = re.findall(r"```python\n(.*?)```", (ROOT / "docs/python.md").read_text(), re.DOTALL)
    names = {}
    exec("".join(blocks), names)
    assert (names["messages"] == names["bits"]).mean() > 0.99 and len(names["rows"]) == 3


def test_the_example_draws_its_plot(tmp_path):
    example = [sys.executable, ROOT / "examples/error_rates.py", "--errors=3", "plot.svg"]
    environment = {**os.environ, "MPLCONFIGDIR": str(ROOT / "build/matplotlib")}
    subprocess.run(example, cwd=tmp_path, env=environment, check=True)
    assert "pac:128:64" in (tmp_path / "plot.svg").read_text()


def test_the_product_code_loses_fewer_blocks_than_chase_pyndiah(tmp_path):
    example = [sys.executable, ROOT / "examples/product_code.py", "--blocks=400", "plot.svg"]
    environment = {**os.environ, "MPLCONFIGDIR": str(ROOT / "build/matplotlib")}
    output = subprocess.check_output(example, cwd=tmp_path, env=environment, text=True)
    lost = dict(re.findall(r"(\S+) dB: (\d+) of", output))
    # At 2.75 dB, Chase-Pyndiah decoding loses 7%. At 2 dB, nearly every block is lost.
    assert int(lost["2.75"]) < 0.035 * 400 and int(lost["2.00"]) == 100
    assert "AFF3CT" in (tmp_path / "plot.svg").read_text()


@pytest.mark.skipif(not (ROOT / "build/gr/python").exists(), reason="the module is not built")
def test_it_lives_beside_the_gnu_radio_module(tmp_path):
    """This runs GNU Radio's own interpreter, with its own NumPy."""
    interpreter = Path(shutil.which("grcc")).read_text().splitlines()[0].lstrip("#! ").split()
    if subprocess.run(
        [*interpreter, "-c", "import sys; exit(sys.version_info < (3, 11))"]
    ).returncode:
        pytest.skip("GNU Radio's Python is too old")
    (tmp_path / "polarssd").symlink_to(PACKAGE)
    source = f"""if True:
        import sys
        sys.path.insert(0, {str(ROOT / "build/gr/python")!r})
        from gnuradio import polarssd as blocks
        import polarssd
        blocks.decoder("rm:8:4")
        message = polarssd.Decoder("rm:8:4").decode([-1, -1, 1, 1, 1, 1, -1, -1])
        print(blocks.length("rm:8:4"), message)
    """
    output = subprocess.check_output([*interpreter, "-c", source], cwd=tmp_path, text=True)
    assert output == "8 [0 1 1 1]\n"
