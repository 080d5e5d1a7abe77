"""`steq discover` and `steq estimate` on real tables whose order in time is known: real_tables.py STEQ FOLDER

The folder is as real_tables.R writes it. A pair is judged only if its variables are in different tiers.
"""

import csv
import json
import math
import random
import subprocess
import sys
from collections import Counter
from pathlib import Path
from typing import Any

STEQ = sys.argv[1]
FOLDER = Path(sys.argv[2])
FOLDS = 5

Row = tuple[str, ...]
Situation = dict[str, Any]


def steq(action: str, names: list[str], counts: Counter[Row], *words: str) -> Any:
    lines = [[*names, "Freq"], *([*row, str(count)] for row, count in counts.items())]
    table = "".join(",".join('"' + cell.replace('"', '""') + '"' for cell in line) + "\n" for line in lines)
    command = [STEQ, action, "-", "--count-column", "Freq", "--as-is", *words]
    return json.loads(subprocess.run(command, input=table, capture_output=True, text=True, check=True).stdout)


def read_table(path: Path) -> tuple[list[str], Counter[Row]]:
    with path.open(newline="") as file:
        header, *lines = csv.reader(file)

    counts: Counter[Row] = Counter()
    for line in lines:
        counts[tuple(line[:-1])] += int(line[-1])
    return header[:-1], counts


def judge_orders(found: Any, tiers: list[list[str]]) -> Counter[str]:
    tier = {name: place for place, names in enumerate(tiers) for name in names}
    tally: Counter[str] = Counter()
    for kind in ["claims", "leanings"]:
        for pair in found.get(kind, []):
            gap = tier[pair["second"]] - tier[pair["first"]]
            tally[f"{kind} {'with' if gap > 0 else 'against' if gap < 0 else 'within a tier'}"] += 1
    return tally


def judge_estimates(names: list[str], counts: Counter[Row], tiers: list[list[str]]) -> Counter[str]:
    """Each earlier variable on the last one: does the interval without the tiers hold the estimate with them?"""
    tally: Counter[str] = Counter()
    stated = ",".join("+".join(tier) for tier in tiers)
    for cause in [name for tier in tiers[:-1] for name in tier]:
        question = ["--cause", cause, "--outcome", tiers[-1][-1], "--json"]
        known = steq("estimate", names, counts, *question, "--before", stated)["focus"]
        rows = steq("estimate", names, counts, *question)["differences"]
        blind = next(row for row in rows if all(row[key] == known[key] for key in ["set", "versus", "outcome"]))
        tally.update({"estimates": 1, "estimates held": blind["low"] <= known["mean"] <= blind["high"],
                      "estimates exactly 0": blind["low"] == blind["high"] == 0})
    return tally


def walk(root: Situation, row: dict[str, str]) -> list[tuple[object, str, int]]:
    """For each step of the row's path: the stage, the label, and how many labels the stage has."""
    steps = []
    situation: Situation | None = root
    while situation:
        label = row[situation["variable"]]
        steps.append((situation.get("stage", id(situation)), label, len(situation["edges"])))
        situation = next(edge for edge in situation["edges"] if edge["label"] == label).get("to")
    return steps


def total_loss(names: list[str], training: Counter[Row], held_out: Counter[Row]) -> float:
    """The negative log probability of the rows held out, with one more observation spread over each stage."""
    naming = Counter({row: training[row] for row in training + held_out})
    root = steq("discover", names, naming, "-o", "-")["root"]

    seen: Counter[object] = Counter()
    for row, count in training.items():
        for stage, label, _ in walk(root, dict(zip(names, row))):
            seen.update({stage: count, (stage, label): count})

    loss = 0.0
    for row, count in held_out.items():
        for stage, label, labels in walk(root, dict(zip(names, row))):
            loss -= count * math.log((seen[stage, label] + 1 / labels) / (seen[stage] + 1))
    return loss


def cross_validated_loss(names: list[str], counts: Counter[Row]) -> float:
    rows = list(counts.elements())
    random.Random(1).shuffle(rows)
    folds = [Counter(rows[start::FOLDS]) for start in range(FOLDS)]
    return sum(total_loss(names, counts - fold, fold) for fold in folds) / len(rows)


def main() -> None:
    total: Counter[str] = Counter()
    losses = []
    for file, known in json.loads((FOLDER / "expected.json").read_text()).items():
        names, counts = read_table(FOLDER / file)
        found = steq("discover", names, counts, "--json")
        tally = judge_orders(found, known["tiers"]) + judge_estimates(names, counts, known["tiers"])
        total.update(tally)
        losses.append(cross_validated_loss(names, counts))
        print(f"{file}: fit {found.get('stages_fit', math.nan):.1f}, loss {losses[-1]:.4f}", dict(tally), flush=True)

    print(f"{len(losses)} tables: mean loss {sum(losses) / len(losses):.4f}", dict(sorted(total.items())))


if __name__ == "__main__":
    main()
