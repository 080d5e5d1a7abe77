"""Checks that are not about one tree."""

from collections.abc import Iterable

from ._call import File, Score, call
from ._errors import ArgumentError
from ._results import Exploration, Merged, Verification
from ._tree import Tree


def verify(
    score: Score | None = None,
    tree: Tree | None = None,
    *,
    trials: int = 10_000,
    seed: int = 1,
    alpha: float | None = None,
    prior: File | None = None,
    square_free: bool = False,
) -> Verification:
    """Tests that the moves keep a score, on random trees or along a random walk from `tree`.

    The score is a name, as for `Tree.score`, or a function from a tree to a number. The first failure is shrunk to a
    small counterexample. `square_free` leaves out the trees in which a path meets a stage twice.

    >>> steq.verify(lambda tree: tree.score("log-likelihood") - tree.parameters, trials=100)
    100 trials of the custom score: no failures.
    >>> bool(steq.verify("cs-bdeu"))
    False
    """
    return Verification(**call("verify", tree=tree, score=score, alpha=alpha, prior=prior, trials=trials, seed=seed, square_free=square_free))


def merge(shards: Iterable[Exploration | str]) -> Merged:
    """Checks and adds up the results of `Tree.explore` with `shard`, or their JSON.

    >>> steq.merge(titanic.explore("variables", shard=(k, 2)) for k in (1, 2)).listed
    11
    """
    texts = [shard.shard if isinstance(shard, Exploration) else shard for shard in shards]
    if None in texts:
        raise ArgumentError("only explorations with 'shard' can be merged")
    return Merged(**call("merge", shards=texts))
