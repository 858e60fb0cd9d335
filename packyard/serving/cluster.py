"""The process that holds the django-q2 cluster. It lives only as long as its standard input stays open."""

import contextlib
import os
from collections.abc import Iterable

import django
import psutil


def kill(processes: Iterable[psutil.Process]) -> None:
    """Parents must come first, or django-q2's sentinel replaces the workers as they die.

    django-q2's own shutdown waits for running jobs and can hang, while a killed job loses nothing but its time.
    """
    for process in processes:
        with contextlib.suppress(psutil.NoSuchProcess):
            process.kill()


def main() -> None:
    django.setup()
    from django_q.cluster import Cluster

    Cluster().start()
    # The supervisor holds the other end, so this returns however it dies, and no orphan goes on working.
    os.read(0, 1)
    kill(psutil.Process().children(recursive=True))
    os._exit(0)


if __name__ == "__main__":
    main()
