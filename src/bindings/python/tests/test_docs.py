"""Runs the examples in the docstrings, and the worked analysis."""

import doctest
import importlib
import pkgutil
from pathlib import Path

import pandas as pd
import pytest

import steq

MODULES = ["steq", *(module.name for module in pkgutil.iter_modules(steq.__path__, "steq."))]
FLAGS = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE


def test_docstrings(titanic):
    names = {"steq": steq, "pd": pd, "titanic": titanic}
    results = [doctest.testmod(importlib.import_module(name), extraglobs=names, optionflags=FLAGS) for name in MODULES]
    assert sum(result.failed for result in results) == 0
    assert sum(result.attempted for result in results) > 30


def test_worked_analysis(tmp_path, monkeypatch):
    page = Path(__file__).resolve().parent / "../../../../docs/python.md"
    if not page.exists():
        pytest.skip("the manual is in the repository alone")

    monkeypatch.chdir(tmp_path)
    text = page.read_text().replace("```", "")
    result = doctest.DocTestRunner(optionflags=FLAGS).run(doctest.DocTestParser().get_doctest(text, {}, page.name, str(page), 0))
    assert result.failed == 0 and result.attempted > 10
    assert "What the data support" in (tmp_path / "delays.html").read_text()
