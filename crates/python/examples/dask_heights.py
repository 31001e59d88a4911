"""Spread the trees of one seed over a Dask cluster, and count their heights.

    python dask_heights.py                  # a cluster on this machine
    python dask_heights.py tcp://host:8786  # the scheduler of a cluster that has rantree installed

A tree depends only on the seed and on its position, and `skip` jumps to any position at once. So no
tree is sent anywhere, and the result is that of one process, however the work is divided.
"""

import sys
from collections import Counter

from distributed import Client, LocalCluster, as_completed

import rantree


def heights(n: int, count: int, seed: int, skip: int = 0) -> Counter[int]:
    """Count the heights of some of a seed's trees, in one process."""
    return Counter(tree.height for tree in rantree.trees(n, count, seed, skip=skip))


def heights_on(client: Client, n: int, count: int, seed: int, per_task: int) -> Counter[int]:
    """Return `heights(n, count, seed)`, computed by the cluster."""
    tasks = as_completed(
        [
            client.submit(heights, n, min(per_task, count - skip), seed, skip)
            for skip in range(0, count, per_task)
        ]
    )
    return sum((task.result() for task in tasks), Counter())


def local_cluster(workers: int | None = None) -> LocalCluster:
    """Start worker processes that listen on the loopback address only, with no dashboard."""
    return LocalCluster(
        n_workers=workers,
        threads_per_worker=1,
        host="127.0.0.1",
        dashboard_address="127.0.0.1:0",
        scheduler_kwargs={"dashboard": False},
    )


def main() -> None:
    with Client(sys.argv[1] if sys.argv[1:] else local_cluster()) as client:
        found = heights_on(client, n=1000, count=1_000_000, seed=1, per_task=50_000)
    mean = sum(height * trees for height, trees in found.items()) / found.total()
    print(f"{found.total():,} trees: heights {min(found)} to {max(found)}, mean {mean:.3f}")


if __name__ == "__main__":
    main()
