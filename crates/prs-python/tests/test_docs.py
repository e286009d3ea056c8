import doctest
import importlib
import inspect
import pkgutil
import re
from pathlib import Path

import pytest

import pseudorandomness as prs

PACKAGE = Path(__file__).parents[1]
MODULES = [module.name for module in pkgutil.walk_packages(prs.__path__, "pseudorandomness.")]


def test_the_examples_of_the_docstrings():
    results = [doctest.testmod(importlib.import_module(name)) for name in [prs.__name__, *MODULES]]
    assert sum(result.failed for result in results) == 0
    assert sum(result.attempted for result in results) > 0


@pytest.mark.parametrize("page", ["README.md", "../../README.md", "../../docs/python.md"])
def test_the_examples_of_the_manual(page, noise, tmp_path, monkeypatch):
    if page.startswith("..") and not (PACKAGE / "../../docs").exists():
        pytest.skip("an sdist has no manual")
    text = (PACKAGE / page).read_text(encoding="utf-8")
    examples = "\n".join(re.findall(r"```pycon\n(.*?)```", text, re.DOTALL))
    monkeypatch.chdir(tmp_path)
    Path("capture.bin").write_bytes(noise(1_250_000))
    test = doctest.DocTestParser().get_doctest(examples, {}, page, page, 0)
    result = doctest.DocTestRunner().run(test)
    assert result.failed == 0 < result.attempted


def test_all_that_is_public_has_a_docstring():
    public = [getattr(prs, name) for name in prs.__all__]
    for each in [each for each in public if inspect.isfunction(each) or inspect.isclass(each)]:
        assert each.__doc__, each
        for name, member in vars(each).items():
            if not name.startswith("_") and (callable(member) or hasattr(member, "__get__")):
                assert member.__doc__, (each, name)
