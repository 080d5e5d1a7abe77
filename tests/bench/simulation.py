"""Models, and tables drawn from them in ways that meet the assumptions of discovery or break them."""

import itertools
import math
import random
from collections import Counter
from dataclasses import dataclass

Context = tuple[int, ...]
Pair = tuple[str, str]

WORLDS = ["staged", "network", "smooth", "hidden causes", "misrecorded", "selected rows", "cut measurements"]


@dataclass
class Variable:
    name: str
    values: int
    parents: list[int]  # places in the true order
    stage_of: dict[Context, int]
    chances: list[list[float]]  # by stage and value

    def stage(self, before: Context) -> int:
        return self.stage_of[tuple(before[parent] for parent in self.parents)]


def draw_variable(draw: random.Random, kind: str, earlier: list[Variable], values: int) -> Variable:
    """A network gives each context a stage. The other kinds deal their contexts into two to four."""
    wanted = {"independent": 0, "network": draw.randint(0, 2), "context-specific": draw.randint(1, 3), "dense": len(earlier)}[kind]
    parents = sorted(draw.sample(range(len(earlier)), min(wanted, len(earlier))))
    contexts = list(itertools.product(*(range(earlier[parent].values) for parent in parents)))

    if kind == "network" or len(parents) < 2:
        stages = list(range(len(contexts)))
    else:
        stages = draw.choices(range(draw.randint(2, 4)), k=len(contexts))
    chances = [[draw.gammavariate(1, 1) for _ in range(values)] for _ in range(max(stages) + 1)]
    return Variable(f"X{len(earlier)}", values, parents, dict(zip(contexts, stages)), [[c / sum(row) for c in row] for row in chances])


def draw_smooth_variable(draw: random.Random, earlier: list[Variable], values: int) -> Variable:
    """Each value of each parent shifts the log odds."""
    parents = sorted(draw.sample(range(len(earlier)), min(draw.randint(1, 3), len(earlier))))
    contexts = list(itertools.product(*(range(earlier[parent].values) for parent in parents)))
    shifts = [[[draw.gauss(0, 0.6) for _ in range(values)] for _ in range(earlier[parent].values)] for parent in parents]

    chances = []
    for context in contexts:
        odds = [math.exp(sum(shift[seen][value] for shift, seen in zip(shifts, context))) for value in range(values)]
        chances.append([odd / sum(odds) for odd in odds])
    return Variable(f"X{len(earlier)}", values, parents, {context: i for i, context in enumerate(contexts)}, chances)


def draw_model(draw: random.Random, kind: str, sizes: list[int]) -> list[Variable]:
    model: list[Variable] = []
    for values in sizes:
        model.append(draw_smooth_variable(draw, model, values) if kind == "smooth" else draw_variable(draw, kind, model, values))
    return model


def draw_rows(draw: random.Random, model: list[Variable], rows: int) -> Counter[Context]:
    """Sends all the rows down the tree together."""
    counts: Counter[Context] = Counter({(): rows})
    for variable in model:
        longer: Counter[Context] = Counter()
        for before, count in counts.items():
            drawn = Counter(draw.choices(range(variable.values), variable.chances[variable.stage(before)], k=count))
            longer.update({(*before, value): times for value, times in drawn.items()})
        counts = longer
    return counts


def as_table(draw: random.Random, model: list[Variable], counts: Counter[Context]) -> str:
    """The columns are shuffled, and rows of count 0 name every value."""
    columns = draw.sample(range(len(model)), len(model))
    naming = {tuple(min(value, variable.values - 1) for variable in model): 0 for value in range(max(variable.values for variable in model))}
    lines = [[model[column].name for column in columns] + ["Freq"]]
    lines += [[f"v{row[column]}" for column in columns] + [str(count)] for row, count in (naming | counts).items()]
    return "".join(",".join(line) + "\n" for line in lines)


def acts_on(variable: Variable, parent: int) -> bool:
    """Whether the parent changes the stage in some context."""
    at = variable.parents.index(parent)
    return any(stage != variable.stage_of[(*context[:at], 0, *context[at + 1:])] for context, stage in variable.stage_of.items())


def causes(model: list[Variable]) -> set[Pair]:
    """The pairs in which the first acts on the second, directly or not."""
    pairs: set[Pair] = set()
    for variable in model:
        direct = {model[parent].name for parent in variable.parents if acts_on(variable, parent)}
        pairs |= {(name, variable.name) for name in direct | {first for first, second in pairs if second in direct}}
    return pairs


def misrecord(draw: random.Random, model: list[Variable], counts: Counter[Context]) -> Counter[Context]:
    """One cell in twelve is replaced by a value drawn at random."""
    return Counter(
        tuple(draw.randrange(variable.values) if draw.random() < 1 / 12 else value for variable, value in zip(model, row))
        for row in counts.elements()
    )


def draw_measurements(draw: random.Random, model: list[Variable], rows: int) -> Counter[Context]:
    """Each variable is a linear function of its parents with normal noise, and is then cut into classes of equal size."""
    measured: list[list[float]] = []
    classes = []
    for variable in model:
        column = [draw.gauss(0, 1) for _ in range(rows)]
        for parent in variable.parents:
            slope = draw.choice([-1, 1]) * draw.uniform(0.3, 0.9)
            column = [own + slope * other for own, other in zip(column, measured[parent])]
        measured.append(column)

        rank = {value: place for place, value in enumerate(sorted(column))}
        classes.append([rank[value] * variable.values // rows for value in column])
    return Counter(zip(*classes))


def keep_columns(counts: Counter[Context], columns: slice) -> Counter[Context]:
    kept: Counter[Context] = Counter()
    for row, count in counts.items():
        kept[row[columns]] += count
    return kept


def draw_world(draw: random.Random, world: str, rows: int) -> tuple[str, set[Pair]]:
    """A table of seven columns, and the causes among them. A world that spoils its table starts from any of the first three."""
    plain = {"staged": "context-specific", "network": "network", "smooth": "smooth"}
    kind = (plain | {"cut measurements": "smooth"}).get(world) or draw.choice(list(plain.values()))
    unseen = {"hidden causes": 2, "selected rows": 1}.get(world, 0)
    model = draw_model(draw, kind, draw.choices([2, 2, 3, 4], k=7 + unseen))
    counts = draw_measurements(draw, model, rows) if world == "cut measurements" else draw_rows(draw, model, rows)

    if world == "misrecorded":
        counts = misrecord(draw, model, counts)
    if world == "selected rows":
        (commonest,), _ = keep_columns(counts, slice(7, None)).most_common(1)[0]
        counts = Counter({row: count for row, count in counts.items() if row[-1] == commonest})

    shown = slice(2, None) if world == "hidden causes" else slice(7)
    names = {variable.name for variable in model[shown]}
    return as_table(draw, model[shown], keep_columns(counts, shown)), {pair for pair in causes(model) if set(pair) <= names}
