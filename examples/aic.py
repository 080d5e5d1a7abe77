#!/usr/bin/env python3
"""Akaike's criterion as a score command: a JSON model a line in, a number a line out.

steq verify --score-command "python3 aic.py" --trials 1000
"""

import json
import math
import sys
from collections import Counter, defaultdict
from typing import Any


def pool(situation: dict[str, Any], stages: defaultdict[object, Counter[str]]) -> int:
    """Adds the counts at and below a situation to their stages, and returns its own."""
    labels = stages[situation.get("stage", id(situation))]
    total = 0
    for edge in situation["edges"]:
        count: int = pool(edge["to"], stages) if "to" in edge else edge["count"]
        labels[edge["label"]] += count
        total += count
    return total


def aic(model: dict[str, Any]) -> float:
    stages: defaultdict[object, Counter[str]] = defaultdict(Counter)
    pool(model["root"], stages)
    log_likelihood = sum(
        count * math.log(count / labels.total())
        for labels in stages.values()
        for count in labels.values()
        if count > 0
    )
    return 2 * sum(len(labels) - 1 for labels in stages.values()) - 2 * log_likelihood


for line in sys.stdin:
    print(aic(json.loads(line)), flush=True)
