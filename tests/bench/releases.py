"""The search of two builds side by side, on one thread: releases.py OLD_STEQ NEW_STEQ EXAMPLES [ROUNDS].

Each round runs every class with both programs, in a new order. The least processor time of each is shown. Times and
memory are those of whole processes, less those of a process that explores a class of a few members.
"""
import json
import os
import random
import subprocess
import sys
import tempfile

EMPTY = ("commute", "all")
CLASSES = [("titanic-s1", "all"), ("christchurch", "all"), ("independent-3x4", "swap"), ("independent-2x5", "all"),
           ("floret8", "all"), ("floret9", "all")]

# A short run is easily caught in a slow moment of the machine, so a round has several of each.
RUNS_A_ROUND = {"independent-2x5": 2, "floret9": 1}
SHORT_RUNS_A_ROUND = 10


def explore(steq, examples, name, moves):
    """The processor time, the peak bytes and the members. GNU time keeps this script's own memory out of the peak."""
    with tempfile.NamedTemporaryFile("r") as peak:
        command = ["time", "-f", "%M", "-o", peak.name, steq, "explore", f"{examples}/{name}.json", "--moves", moves,
                   "--limit", "0", "--threads", "1", "--json"]
        with subprocess.Popen(command, stdout=subprocess.PIPE) as process:
            result = json.load(process.stdout)
            usage = os.wait4(process.pid, 0)[2]
        return usage.ru_utime + usage.ru_stime, 1024 * int(peak.read()), int(result["members"])


def main(old, new, examples, rounds="5"):
    runs = {(steq, case): [] for steq in (old, new) for case in [EMPTY] + CLASSES}
    shuffler = random.Random(1)
    jobs = [(steq, case) for steq, case in runs for _ in range(RUNS_A_ROUND.get(case[0], SHORT_RUNS_A_ROUND))]
    for _ in range(int(rounds)):
        for steq, case in shuffler.sample(jobs, len(jobs)):
            runs[steq, case].append(explore(steq, examples, *case))

    def cost(steq, case):
        seconds, peak, members = min(runs[steq, case])
        start_seconds, start_peak, _ = min(runs[steq, EMPTY])
        return seconds - start_seconds, (peak - start_peak) / members

    print("| class | before | now | times as fast | bytes a member before | now |")
    print("|---|--:|--:|--:|--:|--:|")
    for name, moves in CLASSES:
        old_seconds, old_bytes = cost(old, (name, moves))
        new_seconds, new_bytes = cost(new, (name, moves))
        print(f"| {name}{', swaps' if moves == 'swap' else ''} | {old_seconds:.3f} s | {new_seconds:.3f} s | "
              f"{old_seconds / new_seconds:.2f} | {old_bytes:.0f} | {new_bytes:.0f} |")


if __name__ == "__main__":
    main(*sys.argv[1:])
