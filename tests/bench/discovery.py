"""Error rates and times of `steq discover` on simulated tables: discovery.py STEQ [TABLES [SEED]]"""

import json
import math
import random
import subprocess
import sys
import time
from collections import Counter
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor

from simulation import WORLDS, Context, Pair, Variable, as_table, draw_model, draw_rows, draw_world


STEQ = sys.argv[1]
TABLES = int(sys.argv[2]) if len(sys.argv) > 2 else 2100
SEED = int(sys.argv[3]) if len(sys.argv) > 3 else 1
KINDS = ["independent", "network", "context-specific", "dense"]
ROWS = [1_000, 10_000]
WORLD_ROWS = [1_000, 5_000, 30_000]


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


def world_trial(number: int) -> dict[str, Counter[str]]:
    draw = random.Random(f"world {SEED} {number}")
    world = WORLDS[number % len(WORLDS)]
    table, true = draw_world(draw, world, WORLD_ROWS[number // len(WORLDS) % len(WORLD_ROWS)])
    found = json.loads(steq(table, "discover", "-", "--count-column", "Freq", "--as-is", "--threads", "1", "--json"))

    tally = Counter(true=len(true))
    for kind in ["claims", "leanings"]:
        said = {(pair["first"], pair["second"]) for pair in found.get(kind, [])}
        backwards = {(second, first) for first, second in said} & true
        tally.update({kind: len(said), f"{kind} found": len(said & true), f"{kind} backwards": len(backwards)})
    return {world: tally, "all": tally}


def add_up(one_trial: Callable[[int], dict[str, Counter[str]]]) -> dict[str, Counter[str]]:
    totals: dict[str, Counter[str]] = {}
    with ProcessPoolExecutor() as pool:
        for tallies in pool.map(one_trial, range(TABLES), chunksize=20):
            for name, tally in tallies.items():
                totals.setdefault(name, Counter()).update(tally)
    return totals


def percent(part: int, whole: int) -> str:
    return f"{100 * part / whole:.1f}%" if whole else "-"


def print_worlds() -> None:
    print("| world | causes claimed | claims backwards | causes in leanings | leanings backwards |\n|---|--:|--:|--:|--:|")
    totals = add_up(world_trial)
    for world in [*WORLDS, "all"]:
        total = totals[world]
        rates = []
        for kind in ["claims", "leanings"]:
            rates += [percent(total[f"{kind} found"], total["true"]), f"{total[f'{kind} backwards']} of {total[kind]:,}"]
        print(f"| {world} | {' | '.join(rates)} |")


def print_error_rates() -> None:
    print("\n| pairs asserted | true pairs found | assertions that are false | tables with a false one |\n|---|--:|--:|--:|")
    for name, total in add_up(trial).items():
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
    print_worlds()
    print_error_rates()
    print_times()
