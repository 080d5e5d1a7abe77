"""From data to a model."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Literal

import pandas as pd

from ._call import Before, File, Missing, Zeros, call, in_twos, names_and_values
from ._errors import ArgumentError, LimitError
from ._results import Size
from ._table import Data, Table, as_table
from ._tree import Tree


def learn(
    data: Data,
    *,
    columns: Sequence[str] | None = None,
    count_column: str | None = None,
    score: Literal["bdepu", "cs-bdeu", "bic"] = "bdepu",
    alpha: float | None = None,
    zeros: Zeros | None = None,
    missing: Missing = "refuse",
    assume: str | Sequence[str] = (),
    dag: File | None = None,
    saturated: bool = False,
    sparse: bool = False,
    best_order: bool = False,
    max_memory: int | None = None,
) -> Tree:
    """Makes a tree from a data frame, a file or a `Table`, with the variables in the order of the columns.

    The stages are learned by `score`, with the prior of `discover` if `sparse`, and in every order if `best_order`. Or
    they are stated: by `assume`, or by a network `dag`, as "[A][B|A]" or in DOT. Unseen combinations are left out,
    unless `zeros` is "sampling".

    >>> frame = pd.read_csv(steq.example("titanic.csv"))
    >>> steq.learn(frame, count_column="Count", assume="Age _||_ Sex | Role").parameters
    10
    """
    if dag is not None and columns is None and not isinstance(data, Table):
        columns = call("network_order", dag=dag)

    tree: Tree = call("learn", data=as_table(data, columns, count_column), score=score, alpha=alpha, zeros=zeros, missing=missing,
                      assume=assume, dag=dag, saturated=saturated, sparse=sparse, best_order=best_order, max_memory=max_memory)
    return tree


@dataclass(frozen=True, repr=False, eq=False)
class Discovery:
    """The best model for a table, and what the data say about the order of each pair of variables."""

    order: list[str]
    order_count: Size
    parameters: int
    observations: int
    pairs: pd.DataFrame
    """The `verdict` and `evidence` that `first` comes before `second`; whether a claim `survives` at every alpha, and
    `rests_on_before`; and whether the first `is_parent` of the second in the best model."""
    sensitivity: pd.DataFrame
    """The verdict and evidence at each `alpha`."""
    threshold: float
    exhaustive: bool
    """Whether every set of parents was tried."""

    _tree: Tree | None = field(kw_only=True)
    _handle: object = field(kw_only=True)
    _alpha: float = field(kw_only=True)
    _before: list[str] = field(kw_only=True)

    @property
    def tree(self) -> Tree:
        """The best model. It asserts more than the data support."""
        if self._tree is None:
            raise LimitError("the best model is too large to be a tree")
        return self._tree

    @property
    def claims(self) -> pd.DataFrame:
        """The pairs that the data put in order, the strongest first."""
        supported = self.pairs[self.pairs["verdict"] == "supported"]
        columns = ["first", "second", "evidence", "survives", "rests_on_before"]
        return supported.sort_values("evidence", ascending=False, kind="stable")[columns].reset_index(drop=True)

    def __getstate__(self) -> dict[str, object]:
        return {**vars(self), "_handle": None}

    def report(self, file: File, *, time_limit: float = 3) -> None:
        """Writes the page of `Tree.report`, with the evidence. This alone does not survive pickling."""
        if self._handle is None:
            raise ArgumentError("a copied or pickled discovery cannot write its report; discover again, or use tree.report")
        call("report", tree=self.tree, path=file, alpha=self._alpha, before=self._before, seconds=time_limit, discovery=self._handle)

    def __repr__(self) -> str:
        claims = self.claims
        return "\n".join([
            f"The best model has the order {', '.join(self.order)}. Orders that draw it: {self.order_count.description}.",
            f"The data put {len(claims)} of {len(self.pairs)} pairs in order, with evidence above {self.threshold:g}.",
            *([claims.round(1).to_string(index=False)] if len(claims) else []),
            "This assumes independent rows, nothing unmeasured that drives two variables, and one order for all rows.",
        ])


def discover(
    data: Data,
    *,
    columns: Sequence[str] | None = None,
    count_column: str | None = None,
    alpha: float | Sequence[float] = 8,
    before: Before = (),
    impossible: Mapping[str, object] | Sequence[Mapping[str, object]] = (),
    zeros: Zeros = "sampling",
    missing: Missing = "refuse",
    threads: int | None = None,
    max_memory: int | None = None,
) -> Discovery:
    """Learns a model with its order, and weighs the evidence for the order of each pair.

    The first `alpha` gives the result, and all is learned again at the others: by default a quarter of it, and four times
    it. `before` is a chain of names that are known to come in that order, or several. `impossible` lists combinations of
    values that are structural zeros.

    >>> found = steq.discover(pd.read_csv(steq.example("delays.csv")), count_column="Count")
    >>> ("Weather", "Late") in zip(found.claims["first"], found.claims["second"])
    True
    """
    combinations = [impossible] if isinstance(impossible, Mapping) else impossible
    found = call("discover", data=as_table(data, columns, count_column), alpha=alpha, before=in_twos(before),
                 impossible=[text for combination in combinations for text in names_and_values(combination)],
                 impossible_sizes=[len(combination) for combination in combinations],
                 zeros=zeros, missing=missing, threads=threads, max_memory=max_memory)
    found["order_count"] = Size._of(found["order_count"])
    return Discovery(_tree=found.pop("tree"), _handle=found.pop("handle"), _alpha=found.pop("alpha"), _before=in_twos(before), **found)
