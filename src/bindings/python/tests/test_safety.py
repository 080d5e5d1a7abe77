import faulthandler
import gc
import os
import signal
import subprocess
import sys
import threading
import weakref
from pathlib import Path

import pytest

import steq

needs_proc = pytest.mark.skipif(not Path("/proc/self/statm").exists(), reason="only Linux tells a process its size")


def test_a_score_in_python_is_used_for_each_member(titanic):
    seen = []

    def aic(tree):
        seen.append(tree)
        return tree.score("log-likelihood") - tree.parameters

    assert titanic.explore("variables", aic).equal
    assert len({tree.to_text() for tree in seen}) >= 11

    found = steq.verify(lambda tree: tree.situations, trials=50)
    assert not found and found.before.situations != found.after.situations


def test_an_error_in_a_score_comes_back_as_that_error(titanic):
    own = KeyError("mine")
    seen = []

    def failing(tree):
        seen.append(weakref.ref(tree))
        if len(seen) >= 3:
            raise own
        return 1

    for check in [lambda: titanic.explore(score=failing), lambda: steq.verify(failing)]:
        with pytest.raises(KeyError) as caught:
            check()
        assert caught.value is own and caught.traceback[-1].name in ("failing", "<lambda>")
    assert len(seen) == 4 and seen[0]() is None

    with pytest.raises(TypeError):
        titanic.explore(score=lambda tree: "1")
    with pytest.raises(steq.ScoreError):
        titanic.explore(score=lambda tree: float("nan"))


@needs_proc
def test_errors_and_abandoned_iterators_leak_nothing():
    wide = steq.parse(" + ".join(f"a{i}" for i in range(5000)))

    def resident_mb_after(rounds):
        for _ in range(rounds):
            with pytest.raises(ZeroDivisionError):
                wide.explore(score=lambda tree: 1 / 0, limit=5)
            next(wide.members())
        gc.collect()
        return int(Path("/proc/self/statm").read_text().split()[1]) * 4096 / 1e6

    # Each search holds copies of the tree, of over half a megabyte.
    before = resident_mb_after(20)
    assert resident_mb_after(150) - before < 40


@pytest.mark.parametrize("work", [lambda tree: tree.explore(limit=float("inf"), threads=2), lambda tree: steq.verify(trials=10**12)])
def test_ctrl_c_interrupts_long_work_while_other_threads_run(work, endless, titanic):
    # The timer's thread can send the signal only if the work has released the GIL.
    threading.Timer(0.3, os.kill, [os.getpid(), signal.SIGINT]).start()

    # The work has no end, so without Ctrl-C this ends the tests.
    faulthandler.dump_traceback_later(120, exit=True, file=sys.__stderr__)
    with pytest.raises(KeyboardInterrupt):
        work(endless)
    faulthandler.cancel_dump_traceback_later()
    assert titanic.count() == 58472


def test_threads_can_share_a_tree(titanic):
    pictures = []
    threads = [threading.Thread(target=lambda: pictures.append((titanic.count(), titanic.draw().render()))) for _ in range(6)]
    for thread in threads:
        thread.start()
    for thread in threads:
        thread.join()
    assert pictures == [(58472, titanic.draw().render())] * 6


def test_bad_arguments_and_files_are_errors(titanic):
    for error, message, work in [
        (steq.FileError, "no such file.json: cannot read", lambda: steq.load("no such file.json")),
        (steq.FileError, "cannot read", lambda: steq.load(os.fsdecode(b"\xff.json"))),
        (steq.InputError, "^mine:1", lambda: steq.parse("a + (", "mine")),
        (steq.ArgumentError, "one of 'all', 'swap', 'variables'", lambda: titanic.count("swaps")),
        (steq.ArgumentError, "'n' must be", lambda: titanic.sample(-1)),
        (steq.ArgumentError, "'other' must be a tree", lambda: titanic.equiv("file.json")),
        (steq.ArgumentError, "'before' must be", lambda: titanic.orders("Sex")),
        (steq.MoveError, "", lambda: titanic.reorder(["Survival", "Role", "Sex", "Age"])),
        (steq.LimitError, "more memory", lambda: titanic.sample(2 * 10**9)),
        (ValueError, "null", lambda: titanic.swap("Crew\0")),
        (TypeError, "'at' cannot be", lambda: titanic.swap([None])),
    ]:
        with pytest.raises(error, match=message):
            work()


SHORT_OF_MEMORY = """
import resource, sys, warnings, steq
warnings.simplefilter("ignore")
text = " + ".join(f"a{i}*(b + c)" for i in range(100_000))
tree = steq.parse(text)
mapped = int(open("/proc/self/statm").read().split()[0]) * 4096
resource.setrlimit(resource.RLIMIT_AS, (mapped + 20_000_000,) * 2)
for work in [lambda: [steq.parse(text) for _ in range(20)], lambda: tree.to_text("dot"), tree.vertices, tree.moves]:
    try:
        work()
    except steq.LimitError:
        print("refused")
"""


@needs_proc
def test_work_that_would_run_out_of_memory_is_refused():
    result = subprocess.run([sys.executable, "-c", SHORT_OF_MEMORY], capture_output=True, text=True, check=False)
    assert (result.returncode, result.stdout.split()) == (0, ["refused"] * 4), result.stderr
