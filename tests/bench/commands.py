"""Times whole commands at a usual size and at ten times that: commands.py STEQ EXAMPLES"""

import itertools
import json
import os
import random
import subprocess
import sys
import tempfile
import time
import zipfile
from pathlib import Path

STEQ, EXAMPLES = str(Path(sys.argv[1]).resolve()), Path(sys.argv[2]).resolve()


def measure(*words):
    """The best time of up to three runs, and the peak memory."""
    best = float("inf")
    for _ in range(3):
        started = time.perf_counter()
        # GNU time forks from a small process, so the peak is not this interpreter's.
        command = ["/usr/bin/time", "-f", "%M", STEQ, *map(str, words)]
        done = subprocess.run(command, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, text=True)
        best = min(best, time.perf_counter() - started)
        if done.returncode != 0:
            sys.exit(done.stderr)
        if best > 2:
            break
    return f"{best:.3f} s, {int(done.stderr.split()[-1]) / 1024:.0f} MB"


def chain(*sizes, stem=0, free=1):
    """A Markov chain after `free` independent variables, below `stem` levels of one leaf."""

    def situation(level, previous):
        edges = [{"label": f"v{value}"} for value in range(sizes[level])]
        for value, edge in enumerate(edges):
            if level + 1 < len(sizes):
                edge["to"] = situation(level + 1, value if level >= free else 0)
            else:
                edge["count"] = value + previous
        return {"variable": f"X{level}", "stage": f"{level}:{previous}", "edges": edges}

    root = situation(0, 0)
    for level in range(stem):
        root = {"variable": f"S{level}", "edges": [{"label": "end"}, {"label": "on", "to": root}]}
    name = f"chain-{'x'.join(map(str, sizes))}-{stem}.json"
    Path(name).write_text(json.dumps({"format": "steq-tree", "version": 1, "root": root}))
    return name


def floret(edges):
    name = f"floret{edges}.poly"
    Path(name).write_text(" + ".join(f"e{i}" for i in range(edges)))
    return name


def table(rows, *sizes):
    """Each column leans towards the one before it."""
    draw = random.Random(1)

    def row():
        values = [0]
        for size in sizes:
            values.append(values[-1] % size if draw.random() < 0.3 else draw.randrange(size))
        return ",".join(f"v{value}" for value in values[1:]) + "\n"

    name = f"table-{rows}-{len(sizes)}.csv"
    with open(name, "w") as file:
        file.write(",".join(f"X{i}" for i in range(len(sizes))) + "\n")
        lines = [row() for _ in range(min(rows, 100_000))]
        file.writelines(itertools.islice(itertools.cycle(lines), rows))
    return name


def workbook(source):
    rows = "".join(
        "<row>" + "".join(f'<c t="inlineStr"><is><t>{cell}</t></is></c>' for cell in line.split(",")) + "</row>"
        for line in Path(source).read_text().split()
    )
    with zipfile.ZipFile(f"{source}.xlsx", "w", zipfile.ZIP_DEFLATED, compresslevel=1) as book:
        book.writestr("xl/workbook.xml", '<workbook><sheet name="Data" r:id="1"/></workbook>')
        book.writestr("xl/_rels/workbook.xml.rels", '<Relationship Id="1" Target="sheet.xml"/>')
        book.writestr("xl/sheet.xml", f"<worksheet><sheetData>{rows}</sheetData></worksheet>")
    return f"{source}.xlsx"


def another_member(model):
    subprocess.run([STEQ, "sample", model, "--walk", "-o", f"other-{model}"], capture_output=True)
    return f"other-{model}"


def main():
    sys.setrecursionlimit(10_000)
    titanic, ternary = EXAMPLES / "titanic-s1.json", EXAMPLES / "independent-3x4.json"
    large, deep = [chain(*[10] * 5), chain(*[10] * 6)], [chain(*[10] * n, stem=194) for n in (5, 6)]
    medium, small = [chain(10, 10, 10), chain(10, 10, 10, 10)], [chain(2, 2, 5, 5), chain(10, 4, 5, 5)]
    binary = [chain(*[2] * 10, free=0), chain(*[2] * 12, 3, free=0)]
    learn = ["--score", "bic", "--zeros", "sampling"]
    rows = [
        ("`explore` Titanic, one thread", [["explore", titanic, "--threads", 1]]),
        ("`explore` independent-3x4 by swaps, one thread", [["explore", ternary, "--moves", "swap", "--threads", 1]]),
        ("`explore --members` Titanic", [["explore", titanic, "--members", "/dev/null"]]),
        ("`explore --shard 1/1` floret8", [["explore", EXAMPLES / "floret8.json", "--shard", "1/1"]]),
        ("`explore --limit 10000`, 100 atoms", [["explore", m, "--limit", 10000, "--time-limit", 0.001] for m in small]),
        ("`count` independent-3x4", [["count", ternary]]),
        ("`count`, a floret of 30", [["count", floret(n)] for n in (30, 300)]),
        ("`count --moves variables`, 1,024 atoms", [["count", m, "--moves", "variables"] for m in binary]),
        ("`sample -n 1000`, a floret of 30", [["sample", floret(n), "-n", 1000] for n in (30, 300)]),
        ("`orders`, 1,024 atoms", [["orders", m] for m in binary]),
        ("`effect`, 1,024 atoms", [["effect", m, "--cause", "X1", "--outcome", "X2"] for m in binary]),
        ("`independences`, 1,024 atoms", [["independences", m] for m in binary]),
        ("`score`, 100,000 atoms", [["score", m] for m in large]),
        ("`score`, 100,000 atoms at depth 199", [["score", m] for m in deep]),
        ("`equiv`, 100,000 atoms", [["equiv", m, m] for m in large]),
        ("`equiv`, 100,000 atoms at depth 199", [["equiv", m, m] for m in deep]),
        ("`equiv --path`, 100 atoms", [["equiv", m, another_member(m), "--path"] for m in small]),
        ("`moves`, 100,000 atoms", [["moves", m] for m in large]),
        ("`swap`, 100,000 atoms", [["swap", m, "--at", "/"] for m in large]),
        ("`resize`, 100,000 atoms", [["resize", m, "--at", "/v0", "--contract", "v0"] for m in large]),
        ("`convert` to DOT, 100,000 atoms", [["convert", m, "-o", f"{m}.dot"] for m in large]),
        ("`score` from DOT, 100,000 atoms", [["score", f"{m}.dot"] for m in large]),
        ("`draw` as SVG, 100 atoms", [["draw", m, "-o", "tree.svg"] for m in small]),
        ("`draw --ceg` as SVG, 1,000 atoms", [["draw", m, "--ceg", "-o", "ceg.svg"] for m in medium]),
        ("`verify --trials 10000`", [["verify", "--trials", n] for n in (10_000, 100_000)]),
        ("`verify MODEL --trials 1000`, 100 atoms", [["verify", m, "--trials", 1000] for m in small]),
        ("`learn`, 915 rows and 144 atoms", [["learn", table(915, 3, 2, 2, 2, 3, 2), *learn]]),
        ("`learn`, 432 rows and 864 atoms", [["learn", t, *learn] for t in (table(432, 2, 3, 3, 2, 3, 4, 2), table(4320, 10, 2, 3, 3, 2, 3, 4, 2))]),
        ("`learn`, a workbook of 50,000 rows", [["learn", workbook(table(n, 4, 2, 3, 2))] for n in (50_000, 500_000)]),
        ("`learn`, a million rows", [["learn", table(n, 4, 2, 3, 2)] for n in (10**6, 10**7)]),
        ("`report` Titanic, 12 atoms", [["report", m, "-o", "report.html"] for m in (titanic, chain(3, 2, 2, 2, 3, 2))]),
    ]  # fmt: skip
    print("| command | at that size | at about ten times the size |\n|---|--:|--:|")
    for title, runs in rows:
        cells = [measure(*words) for words in runs] + [""]
        print(f"| {title} | {cells[0]} | {cells[1]} |", flush=True)


with tempfile.TemporaryDirectory() as folder:
    os.chdir(folder)
    main()
