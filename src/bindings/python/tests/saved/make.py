"""Pickles some results, for later releases to read. Run it in this folder, with the release that is to be kept readable."""

import pickle
from pathlib import Path

import pandas as pd

import steq

tree = steq.load(steq.example("titanic-s1.json"))
results = {
    "tree": tree,
    "discovery": steq.discover(pd.read_csv(steq.example("delays.csv")), count_column="Count", before=["Late", "Missed"]),
    "picture": tree.draw("graph"),
    "size": tree.count(),
    "orders": tree.orders(),
    "effect": tree.effect("Role", "Survival"),
    "independences": tree.independences(),
    "exploration": tree.explore("swap"),
}
Path(f"steq-{steq.__version__}.pickle").write_bytes(pickle.dumps(results))
