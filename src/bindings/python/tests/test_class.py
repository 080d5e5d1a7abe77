"""The Titanic figures are those of Hughes, Strong and Shenvi (2022), and of listing the class."""

import copy
import math
import pickle
import sys
from itertools import islice

import pandas as pd
import pytest

import steq


def test_scores_have_their_closed_forms():
    floret = steq.learn(pd.DataFrame({"A": list("xxxy")}))
    assert floret.score("bdepu", 2) == pytest.approx(math.log(math.factorial(3) / math.factorial(5)))
    assert floret.score("bic") == pytest.approx(-2 * (3 * math.log(3 / 4) + math.log(1 / 4)) + math.log(4))


def test_a_size_keeps_all_its_digits():
    # Schroeder's fourth problem for 20 leaves (OEIS A000311).
    size = steq.parse(" + ".join(f"a{i}" for i in range(20))).count()
    assert int(size) == 887094711304119347388416 and size.exact
    assert pickle.loads(pickle.dumps(size)).description == "887,094,711,304,119,347,388,416"


def test_a_size_may_be_longer_than_python_prints():
    size = steq.parse(" + ".join(f"a{i}" for i in range(1500))).count()
    assert len(str(size)) > sys.int_info.default_max_str_digits
    assert str(size)[-20:] == f"{size % 10**20:020}"


def test_what_is_cut_short_says_so(titanic, endless):
    with pytest.warns(steq.IncompleteWarning, match="lower bound") as caught:
        size = titanic.count(time_limit=0)
    assert not size.exact and repr(size).startswith("at least") and caught[0].filename == __file__

    with pytest.warns(steq.IncompleteWarning):
        assert not endless.explore(time_limit=0).complete
    with pytest.warns(steq.IncompleteWarning, match="first 1 of its 4"):
        assert titanic.orders(limit=1).total == 4
    with pytest.raises(steq.StoppedError, match="there are more members"):
        list(endless.members(max_memory=1))


def test_members_come_one_at_a_time_each_once(endless):
    texts = [member.to_text() for member in steq.parse("a + b + c + d").explore()]
    assert len(texts) == len(set(texts)) == 26
    assert len(list(islice(endless.members(), 50))) == 50


def test_samples_follow_their_seed(titanic):
    def draw(seed):
        return [member.to_text() for member in titanic.sample(3, seed=seed)]

    assert draw(1) == draw(1) != draw(2)
    assert titanic.sample(walk=True)[0].equiv(titanic)


def test_exploring_finds_equal_scores_and_unequal_ones(titanic):
    found = titanic.explore()
    assert found.complete and found.equal and found.size == 58472 and found.mismatch is None

    found = titanic.explore(score="cs-bdeu", limit=100)
    assert not found and abs(found.mismatch.score("cs-bdeu") - found.score) > 1e-6


def test_an_empty_shard_is_no_mismatch(titanic):
    shards = [titanic.explore("swap", shard=(k, 4)) for k in range(1, 5)]
    assert all(shards) and not any("Mismatch" in repr(shard) for shard in shards)
    assert steq.merge(shards).listed == 3


def test_trees_are_values(titanic):
    assert len(set(steq.parse("a + b + c").sample(50, seed=1))) == 4
    with pytest.raises(AttributeError):
        titanic.atoms = 3

    copies = pickle.loads(pickle.dumps(list(titanic.members("swap"))))
    assert steq.class_graph(copies, "swap").render("dot").count(b"->") == 2
    assert "only the second tree" in steq.parse("a + b").equiv(steq.parse("a + b + c")).reason


def test_every_listed_move_keeps_the_model(titanic):
    kinds = set()
    for tree in [titanic, *(steq.load(steq.example(name)) for name in ["six-atoms.poly", "partial-twin.json", "floret6.json"])]:
        for _, move in tree.moves().iterrows():
            moved = tree.apply(move)
            assert moved.equiv(tree) and moved.to_text() != tree.to_text()
            kinds.add(move["kind"])
    assert len(kinds) == 5


def test_a_path_leads_to_the_other_tree(titanic):
    target = titanic.smallest()
    assert titanic.apply(titanic.path_to(target)).situations == target.situations < titanic.situations - 2


def test_an_effect_has_the_ends_of_its_readings(titanic):
    effect = titanic.effect("Role", "Survival")
    crew = effect.effects.query("set == 'Crew' and outcome == 'Yes'").iloc[0]
    assert crew["drawn"] == pytest.approx(212 / 885)
    assert crew["high"] == pytest.approx(1731 / 2201 * 192 / 862 + 470 / 2201 * 20 / 23)
    assert effect.low.vertices()["variable"][0] == "Sex"
    assert titanic.effect("Role", "Survival", before=effect.settled_by[2]).settled == "effect"
    assert titanic.effect("Role", "Survival", given={"Sex": "Female"}).effects["low"][0] == pytest.approx(20 / 23)


def test_trees_can_be_pickled_copied_and_saved(titanic, tmp_path, leaf_counts):
    weighted = titanic.with_priors("cs-bdeu", 4)
    weighted.save(tmp_path / "tree.dot")
    for again in [pickle.loads(pickle.dumps(weighted)), copy.deepcopy(weighted), steq.load(tmp_path / "tree.dot")]:
        assert leaf_counts(again) == leaf_counts(titanic)
        assert again.score("bd") == pytest.approx(titanic.score("cs-bdeu", 4))


def test_notebooks_get_pictures_of_small_trees(titanic):
    assert "Passenger (1316)" in titanic._repr_svg_()
    assert "context" in titanic.draw("graph")._repr_svg_()
    assert steq.parse(" + ".join(f"a{i}" for i in range(301)))._repr_svg_() is None
