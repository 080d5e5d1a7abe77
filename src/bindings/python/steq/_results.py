"""What the longer jobs give back."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal
from typing import TYPE_CHECKING, Any

import pandas as pd

from ._call import Moves

if TYPE_CHECKING:
    from ._tree import Tree


class Size(int):
    """The size of a class: an `int`, which is only a lower bound unless `exact`."""

    exact: bool
    description: str
    """As in "about 8.84e87", or "at least 58,472"."""

    @classmethod
    def _of(cls, record: dict[str, Any]) -> Size:
        # int() refuses text of more than a few thousand digits, and Decimal does not.
        size = cls(Decimal(record["digits"]))
        size.exact = record["exact"]
        size.description = record["description"]
        return size

    def __str__(self) -> str:
        return format(Decimal(int(self)), "f")

    def __repr__(self) -> str:
        return str(self) if self.exact else f"at least {self}"


class Orders(list[tuple[str, ...]]):
    """A list of the orders that draw a model, which may be only the first of them."""

    total: Size
    pairs: pd.DataFrame
    """Each pair's `relation`: `first` comes before `second` "always", "either" can, or they are "apart"."""


@dataclass(frozen=True, repr=False)
class Equivalence:
    """True in a condition if two trees describe one model. Otherwise it has the `reason`."""

    equivalent: bool
    reason: str | None

    def __bool__(self) -> bool:
        return self.equivalent

    def __repr__(self) -> str:
        return "Equivalent: the two trees describe the same model." if self else f"Not equivalent: {self.reason}."


@dataclass(frozen=True, repr=False, eq=False)
class _Summarised:
    summary: str

    def __repr__(self) -> str:
        return self.summary


@dataclass(frozen=True, repr=False, eq=False)
class Exploration(_Summarised):
    """A score over a class. `equal` and `spread` speak only of the members that were checked.

    It is true in a condition if they are `equal`. Iterating over it finds the members of the whole class again, one at a time.
    """

    tree: Tree
    moves: Moves
    listed: int
    spot_checks: int
    complete: bool
    proved: bool
    """False if the list only followed moves, and those are not known to reach the whole class."""
    stopped: str | None
    size: Size | None
    score: float
    spread: float
    equal: bool
    mismatch: Tree | None
    """The first member that does not agree with the start."""
    shard: str | None
    """For a shard, its result in JSON, which `steq.merge` and the command line take."""

    def __bool__(self) -> bool:
        return self.equal

    def __iter__(self) -> Iterator[Tree]:
        return self.tree.members(self.moves)


@dataclass(frozen=True)
class Merged:
    """The shards of one exploration, added up. The fields are those of an `Exploration`."""

    listed: int
    complete: bool
    proved: bool
    score: float
    spread: float
    equal: bool

    def __bool__(self) -> bool:
        return self.equal


@dataclass(frozen=True, repr=False, eq=False)
class Verification(_Summarised):
    """True in a condition if nothing failed. A counterexample is the tree `before` a move, and `after` it."""

    trials: int
    failures: int
    checks: pd.DataFrame
    before: Tree | None
    after: Tree | None

    def __bool__(self) -> bool:
        return self.failures == 0


@dataclass(frozen=True, repr=False, eq=False)
class Effect(_Summarised):
    """The range of P(outcome | do(cause)) over the readings of a model."""

    settled: str
    """One of "effect", "gaps", "sign", "nothing" and "not known"."""
    effects: pd.DataFrame
    """For each value `set` of the cause: the probability as `drawn`, to which an `unknown` share may add; its range
    over the class and over the orders; and a 95% posterior interval."""
    differences: pd.DataFrame
    """The same for `set` less `versus`, with its `sign`."""
    settled_by: list[list[tuple[str, str]]]
    """Alternative values for `before`, each of which would make the readings agree."""
    low: Tree | None
    high: Tree | None
    """A member at each end of the focus."""
    exact: bool
    orders_exact: bool
    """False for an inner range."""
    drawn_is_member: bool
    """If not, the posterior is that of the member at the low end."""

    def __repr__(self) -> str:
        columns = ["set", "outcome", "drawn", "unknown", "low", "high", "posterior_low", "posterior_high"]
        return f"{self.summary}\n\n{self.effects[columns].round(3).to_string(index=False, max_rows=40)}"


@dataclass(frozen=True, repr=False, eq=False)
class Independences:
    """What the stages assert, with the variables in `order`. `steq.learn` takes the statements as `assume`."""

    statements: list[str]
    equations: list[str]
    edges: pd.DataFrame
    order: list[str]

    def __repr__(self) -> str:
        lines = ["Independences:" if self.statements else "Independences: none", *(f"  {text}" for text in self.statements)]
        if self.equations:
            lines += ["Other equalities:", *(f"  {text}" for text in self.equations)]
        return "\n".join(lines)
