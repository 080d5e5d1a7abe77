import math
import sys
import types
from collections import Counter
from fractions import Fraction

import pandas as pd
import pytest

import steq


class FakeStagedTree:
    """What steq uses of cegpy's class. Nodes are numbered breadth first, with the labels of each in sorted order."""

    root = "s0"

    def __init__(self, dataframe, sampling_zero_paths=None):
        self.dataframe = dataframe.astype(str)
        self.ahc_output = {}
        self.graph = {}
        counts = Counter(dict.fromkeys(sampling_zero_paths or [], 0))
        for row in self.dataframe.itertuples(index=False):
            path = tuple(value for value in row if value not in ("", "nan"))
            counts.update(path[:length + 1] for length in range(len(path)))

        self.node = {path: f"s{number}" for number, path in enumerate(sorted([(), *counts], key=lambda path: (len(path), path)))}
        self.edges = [(self.node[path[:-1]], node, path[-1], {"count": counts[path]}) for path, node in self.node.items() if path]
        self.situations = list(dict.fromkeys(edge[0] for edge in self.edges))

    def out_edges(self, node, keys, data=False):
        return [edge if data else edge[:3] for edge in self.edges if edge[0] == node]

    def calculate_AHC_transitions(self, prior, hyperstage, initial_staging):
        for situation, weights in zip(self.situations, prior, strict=True):
            for edge, weight in zip(self.out_edges(situation, True, True), weights, strict=True):
                edge[3]["prior"] = Fraction(weight)
        merged = [stage for stage in hyperstage if stage in initial_staging or len(self.out_edges(stage[0], True)) == 1]
        self.ahc_output = {"Merged Situations": [tuple(stage) for stage in merged]}
        return self


@pytest.fixture(autouse=True)
def fake_cegpy(monkeypatch):
    monkeypatch.setitem(sys.modules, "cegpy", types.SimpleNamespace(StagedTree=FakeStagedTree))


def frame_of(*rows, columns="ABC"):
    return pd.DataFrame([row.split(",") for row in rows], columns=list(columns)[:rows[0].count(",") + 1])


def fitted(frame, prior, stage):
    return FakeStagedTree(frame).calculate_AHC_transitions(prior, [stage], [stage])


def log_beta(*weights):
    return sum(map(math.lgamma, weights)) - math.lgamma(sum(weights))


def test_a_fitted_tree_brings_its_names_stages_counts_and_prior(leaf_counts):
    tree = steq.Tree.from_cegpy(fitted(frame_of("a,x", "a,x", "a,y", "b,x", "b,y"), [[1, 2], [3, 4], [5, 6]], ["s1", "s2"]))
    assert tree.variables == ["A", "B"] and tree.orders() == [("A", "B"), ("B", "A")]
    assert leaf_counts(tree) == {"a/x": 2, "a/y": 1, "b/x": 1, "b/y": 1}
    assert tree.score("bd") == pytest.approx(log_beta(1 + 3, 2 + 2) - log_beta(1, 2) + log_beta(8 + 3, 10 + 2) - log_beta(8, 10))
    assert tree.leaks().to_dict("list") == {"at": ["a", "b"], "enters": [1, 2], "leaves": [7, 11]}


def test_a_hyperstage_pairs_different_labels_by_position():
    tree = steq.Tree.from_cegpy(fitted(frame_of("a,x", "a,y", "a,y", "b,p", "b,q"), [[1, 1]] * 3, ["s1", "s2"]))
    assert tree.stages().query("situations == 2")["count"].tolist() == [2, 3]
    assert tree.vertices()["value"].tolist()[-2:] == ["p", "q"]


def test_a_skipped_column_is_told_by_the_rows_and_not_by_its_labels():
    tree = steq.Tree.from_cegpy(FakeStagedTree(frame_of("no,,no", "no,,yes", "yes,no,no", "yes,yes,no")))
    assert tree.vertices().set_index("path")["variable"][["no", "yes", "yes/no"]].tolist() == ["C", "B", "C"]


def test_sampling_zeros_get_their_variables(leaf_counts):
    tree = steq.Tree.from_cegpy(FakeStagedTree(frame_of("a,x", "a,y"), [("b",), ("b", "x"), ("b", "z")]))
    assert tree.vertices().set_index("path")["variable"]["b"] == "B"
    assert leaf_counts(tree)["b/z"] == 0


def test_missing_values_are_never_passed_over():
    ends_early = FakeStagedTree(frame_of("a,x", "a,y", "a,nan", "b,x"))
    with pytest.raises(steq.InputError, match="at a, some rows end"):
        steq.Tree.from_cegpy(ends_early)
    assert steq.Tree.from_cegpy(ends_early, missing="drop").observations == 3

    with pytest.warns(steq.DataWarning, match="come from A and B"):
        steq.Tree.from_cegpy(FakeStagedTree(frame_of("a,x", "nan,y")))
    with pytest.warns(steq.DataWarning, match="no one column"):
        assert steq.Tree.from_cegpy(FakeStagedTree(frame_of("a,x", "nan,a", "b,y")), missing="drop").variables == []


def test_members_in_one_order_go_there_and_back(titanic):
    unseen = steq.learn(frame_of("a,x", "a,y", "b,x"), zeros="sampling", saturated=True)
    for member in [*map(titanic.reorder, titanic.orders()), titanic, unseen]:
        staged = member.to_cegpy()
        again = steq.Tree.from_cegpy(staged)
        assert len(staged.dataframe) == member.observations and set(staged.dataframe) == set(member.variables)
        assert again.equiv(member) and again.score("bd") == pytest.approx(member.score("bdepu"))


def test_other_members_go_with_a_column_for_each_step(titanic):
    with pytest.warns(steq.Note, match="steps of a path"):
        staged = titanic.smallest().to_cegpy()
    assert staged.dataframe.columns[0] == "Step 1"
    assert steq.Tree.from_cegpy(staged).score("bd") == pytest.approx(-3995.253142)
    assert steq.Tree.from_cegpy(staged).equiv(titanic)


def test_what_cegpy_cannot_hold_says_why(monkeypatch):
    with pytest.raises(steq.ArgumentError, match="'nan' for a blank"):
        steq.parse("nan + other").to_cegpy()
    with pytest.raises(steq.LimitError, match="a row for each"):
        steq.learn(pd.DataFrame({"A": ["x", "y"], "n": [1e9, 1]}), count_column="n").to_cegpy()

    monkeypatch.setitem(sys.modules, "cegpy", None)
    with pytest.raises(ImportError, match="needs the package cegpy"):
        steq.parse("a + b").to_cegpy()
