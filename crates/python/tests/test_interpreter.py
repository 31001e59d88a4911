"""The interpreter survives a lack of memory, Ctrl-C and threads."""

import io
import itertools
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest

import rantree

CAP = """
    import io, itertools, resource

    def cap(megabytes):
        used = int(open("/proc/self/statm").read().split()[0]) * resource.getpagesize()
        resource.setrlimit(resource.RLIMIT_AS, (used + int(megabytes * 1e6), -1))

    def outcome(call):
        try:
            call()
            return "done"
        except MemoryError:
            return "MemoryError"
"""

on_linux = pytest.mark.skipif(sys.platform != "linux", reason="reads /proc")


@on_linux
def test_work_past_a_memory_cap_is_refused(interpreter):
    code = """
        class Endless:
            left = right = property(lambda self: Endless())

        cap(60)
        print(outcome(lambda: rantree.random_tree(10**8)))
        print(outcome(lambda: rantree.children(100, 10**6)))
        print(outcome(lambda: list(rantree.trees(1000))))
        print(outcome(lambda: list(rantree.trees(3))))
        print(outcome(lambda: rantree.unrank(50_000, 1)))
        print(outcome(lambda: rantree.from_object(Endless())))
        print(outcome(lambda: rantree.random_tree(10**6).to("dot")))
        print(outcome(lambda: rantree.audit(itertools.repeat("(" * 1000 + "\\n"), format="newick")))
        print(outcome(lambda: rantree.random_tree(1000).children))
    """
    assert interpreter(CAP, code) == ["MemoryError"] * 8 + ["done"]


@on_linux
@pytest.mark.parametrize(
    "call",
    [
        "rantree.random_tree(10**6, algorithm='remy')",
        "rantree.Tree(word).height",
        "path.to('rotations')",
        "path.to('newick', labels=range(len(path) + 1))",
        "path.fold(max, 0)",
        "path < path",
        "rantree.parse(newick).tip_names",
        "list(rantree.read(io.StringIO(newick)))",
        "rantree.audit([path], unordered=True)",
        "rantree.audit(rantree.trees(100, count=5000, seed=1))",
    ],
)
def test_no_cap_is_fatal(interpreter, call):
    code = f"""
        word = "(" * 200_000 + ")()" * 200_000
        path = rantree.Tree(word)
        newick = path.to("newick")
        for step in itertools.count():
            cap(0.1 * 1.3**step)
            if outcome(lambda: {call}) == "done":
                break
        print("done")
    """
    assert interpreter(CAP, code) == ["done"]


@pytest.mark.skipif(sys.platform == "win32", reason="sends a signal")
@pytest.mark.parametrize(
    "call",
    [
        "rantree.random_tree(5 * 10**7, algorithm='remy')",
        "rantree.children(1000, 20_000, algorithm='unrank')",
        "rantree.rank(rantree.random_tree(50_000), 'local')",
        "collections.deque(rantree.trees(5), maxlen=0)",
        "rantree.from_object(60, lambda k: k - 1, lambda k: k - 1, empty=0)",
        "rantree.audit(rantree.trees(100))",
        "rantree.audit(itertools.repeat('(())'))",
        "rantree.verify(rantree.random_tree, seconds=1000)",
    ],
)
def test_ctrl_c_stops_a_long_call(interpreter, call):
    # The signal comes from a Python thread, which runs only if the call releases the GIL.
    code = f"""
        import collections, itertools, os, signal, threading
        signal.signal(signal.SIGINT, signal.default_int_handler)
        threading.Timer(0.1, os.kill, (os.getpid(), signal.SIGINT)).start()
        try:
            {call}
        except KeyboardInterrupt:
            print("interrupted", rantree.random_tree(1))
    """
    assert interpreter(code) == ["interrupted ()"]


def test_four_threads_get_the_results_of_one():
    def work(seed):
        tree = rantree.random_tree(100_000, seed)
        report = rantree.audit(map(str, rantree.trees(6, 5000, seed)))
        return rantree.parse(tree.to("newick")), tree.height, report.rows

    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(work, range(8))) == list(map(work, range(8)))


def test_threads_share_iterators():
    shared, reader = rantree.trees(40_000, count=40, seed=1), rantree.read(io.StringIO("()\n(())"))
    assert len(next(reader)) == 1
    with ThreadPoolExecutor(4) as pool:
        parts = list(pool.map(list, [shared] * 4))
        assert len(pool.submit(next, reader).result()) == 2
    assert sorted(itertools.chain(*parts)) == sorted(rantree.trees(40_000, count=40, seed=1))
