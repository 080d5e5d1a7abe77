"""Error rates and times of `steq discover` on simulated tables: discovery.py STEQ [TABLES [SEED]]"""

import itertools
import json
import math
import random
import subprocess
import sys
import time
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass

STEQ = sys.argv[1]
TABLES = int(sys.argv[2]) if len(sys.argv) > 2 else 4000
SEED = int(sys.argv[3]) if len(sys.argv) > 3 else 1
KINDS = ["independent", "network", "context-specific", "dense"]
ROWS = [1_000, 10_000]

Context = tuple[int, ...]
Pair = tuple[str, str]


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


def draw_model(draw: random.Random, kind: str, sizes: list[int]) -> list[Variable]:
    model: list[Variable] = []
    for values in sizes:
        model.append(draw_variable(draw, kind, model, values))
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
    naming = {tuple(min(value, variable.values - 1) for variable in model): 0 for value in range(3)}
    lines = [[model[column].name for column in columns] + ["Freq"]]
    lines += [[f"v{row[column]}" for column in columns] + [str(count)] for row, count in (naming | counts).items()]
    return "".join(",".join(line) + "\n" for line in lines)


def as_situation(model: list[Variable], before: Context) -> dict[str, object]:
    variable = model[len(before)]
    edges: list[dict[str, object]] = [{"label": f"v{value}"} for value in range(variable.values)]
    if len(before) + 1 < len(model):
        for value, edge in enumerate(edges):
            edge["to"] = as_situation(model, (*before, value))
    return {"variable": variable.name, "stage": f"{variable.name}:{variable.stage(before)}", "edges": edges}


def steq(text: str, *words: str) -> str:
    return subprocess.run([STEQ, *words], input=text, capture_output=True, text=True, check=True).stdout


def fixed_pairs(listing: str) -> set[Pair]:
    return {(pair["first"], pair["second"]) for pair in json.loads(listing)["pairs"] if pair["relation"] == "always"}


def trial(number: int) -> dict[str, Counter[str]]:
    """One table's tallies, under each row of the results that it counts for."""
    draw = random.Random(f"{SEED} {number}")
    kind = KINDS[number % len(KINDS)]
    sizes = [2] * 6 if draw.random() < 0.5 else draw.choices([2, 3], k=5)
    model = draw_model(draw, kind, sizes)
    table = as_table(draw, model, draw_rows(draw, model, ROWS[number // len(KINDS) % len(ROWS)]))

    tree = json.dumps({"format": "steq-tree", "version": 1, "root": as_situation(model, ())})
    true = fixed_pairs(steq(tree, "orders", "-", "--json"))
    learned = steq(table, "learn", "-", "--count-column", "Freq", "--zeros", "sampling")
    found = steq(table, "discover", "-", "--count-column", "Freq", "--threads", "1", "--json")
    claims = json.loads(found)["claims"]

    def judge(said: set[Pair]) -> Counter[str]:
        return Counter(tables=1, true=len(true), right=len(said & true), wrong=len(said - true), misled=int(bool(said - true)))

    claimed = judge({(claim["first"], claim["second"]) for claim in claims})
    return {
        "`learn`, then `orders`": judge(fixed_pairs(steq(learned, "orders", "-", "--json"))),
        "the best model's fixed pairs": judge(fixed_pairs(found)),
        "**claims**": claimed,
        "claims that survive at every alpha": judge({(claim["first"], claim["second"]) for claim in claims if claim["survives"]}),
        f"claims on {kind} models": claimed,
    }


def percent(part: int, whole: int) -> str:
    return f"{100 * part / whole:.1f}%" if whole else "-"


def print_error_rates() -> None:
    totals: dict[str, Counter[str]] = {}
    with ProcessPoolExecutor() as pool:
        for tallies in pool.map(trial, range(TABLES), chunksize=20):
            for name, tally in tallies.items():
                totals.setdefault(name, Counter()).update(tally)

    print("| pairs asserted | true pairs found | assertions that are false | tables with a false one |\n|---|--:|--:|--:|")
    for name, total in totals.items():
        rates = [percent(total["right"], total["true"]), percent(total["wrong"], total["right"] + total["wrong"])]
        print(f"| {name} | {' | '.join(rates)} | {percent(total['misled'], total['tables'])} |")


def print_times() -> None:
    print("\n| variables | atoms | rows | time | all sets of parents up to |\n|--:|--:|--:|--:|--:|")
    for sizes, rows in [([2] * 6, 10_000), ([3] * 9, 10_000), ([2] * 12, 10_000), ([2] * 17, 10_000), ([2, 3] * 10, 10_000), ([2] * 22, 10_000)]:
        draw = random.Random(SEED)
        model = draw_model(draw, "context-specific", sizes)
        table = as_table(draw, model, draw_rows(draw, model, rows))

        started = time.perf_counter()
        found = json.loads(steq(table, "discover", "-", "--count-column", "Freq", "--json"))
        seconds = time.perf_counter() - started
        tried = "any size" if found["exhaustive"] else found["parents_tried"]
        print(f"| {len(sizes)} | {math.prod(sizes):,} | {rows:,} | {seconds:.2f} s | {tried} |", flush=True)


if __name__ == "__main__":
    print_error_rates()
    print_times()
