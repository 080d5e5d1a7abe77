"""How often the intervals of `steq estimate` hold the true effect: estimates.py STEQ [TABLES [SEED]]"""

import json
import random
import subprocess
import sys
from collections import Counter, defaultdict
from concurrent.futures import ProcessPoolExecutor

from simulation import Context, Variable, as_table, draw_model, draw_rows, keep_columns

STEQ = sys.argv[1]
TABLES = int(sys.argv[2]) if len(sys.argv) > 2 else 2400
SEED = int(sys.argv[3]) if len(sys.argv) > 3 else 1
PLAIN = {"staged": "context-specific", "network": "network", "smooth": "smooth"}
WORLDS = [*PLAIN, "hidden causes"]
ROWS = [1_000, 10_000]

# The interval score of a 95% interval adds the width to this many times any miss.
PRICE_OF_A_MISS = 40


def chance_after_setting(model: list[Variable], cause: int, value: int, outcome: int) -> float:
    """P(outcome = 0 | do(cause = value)), by the truncated product."""
    weights: dict[Context, float] = {(): 1}
    for place, variable in enumerate(model[:outcome + 1]):
        if place == cause:
            weights = {(*before, value): weight for before, weight in weights.items()}
        else:
            weights = {(*before, seen): weight * chance for before, weight in weights.items()
                       for seen, chance in enumerate(variable.chances[variable.stage(before)])}
    return sum(weight for row, weight in weights.items() if row[outcome] == 0)


def trial(number: int) -> dict[tuple[str, str], dict[str, float]]:
    draw = random.Random(f"estimate {SEED} {number}")
    world = WORLDS[number % len(WORLDS)]
    hidden = 0 if world in PLAIN else 2
    model = draw_model(draw, PLAIN.get(world) or draw.choice(list(PLAIN.values())), draw.choices([2, 2, 3], k=6 + hidden))
    counts: Counter[Context] = draw_rows(draw, model, ROWS[number // len(WORLDS) % len(ROWS)])
    table = as_table(draw, model[hidden:], keep_columns(counts, slice(hidden, None)))

    cause, outcome = sorted(draw.sample(range(hidden, len(model)), 2))
    true = chance_after_setting(model, cause, 1, outcome) - chance_after_setting(model, cause, 0, outcome)
    command = [STEQ, "estimate", "-", "--count-column", "Freq", "--as-is", "--threads", "1", "--json",
               "--cause", model[cause].name, "--outcome", model[outcome].name, "--focus", "v1,v0,v0"]

    results = {}
    for order, words in [("unknown", []), ("stated", ["--before", ",".join(variable.name for variable in model[hidden:])])]:
        found = json.loads(subprocess.run(command + words, input=table, capture_output=True, text=True, check=True).stdout)["focus"]
        miss = max(found["low"] - true, true - found["high"], 0)
        results[world, order] = {"held": miss < 1e-9, "score": found["high"] - found["low"] + PRICE_OF_A_MISS * miss,
                                 "zero": found["low"] == found["high"] == 0 and abs(true) > 1e-9}
    return results


def main() -> None:
    results = defaultdict(list)
    with ProcessPoolExecutor() as pool:
        for one in pool.map(trial, range(TABLES), chunksize=20):
            for key, result in one.items():
                results[key].append(result)

    print("| world | order | holds the truth | interval score | a real effect given as just 0 |\n|---|---|--:|--:|--:|")
    for (world, order), own in results.items():
        held, score, zero = (sum(result[key] for result in own) / len(own) for key in ["held", "score", "zero"])
        print(f"| {world} | {order} | {held:.1%} | {score:.3f} | {zero:.1%} |")


if __name__ == "__main__":
    main()
