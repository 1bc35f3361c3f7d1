"""python -m benchmarks [NAME...]"""

import os
import platform
import sqlite3
import sys

from . import deadlines, growth, ingest, morning, servers, sites

BENCHMARKS = {
    one.__name__: one
    for one in (
        *(ingest.bulk, ingest.single, growth.history, deadlines.deadlines, growth.million),
        *(growth.defaults, sites.sites, morning.morning, servers.postgresql, servers.api),
    )
}

if __name__ == "__main__":
    names = sys.argv[1:] or BENCHMARKS
    if unknown := set(names) - set(BENCHMARKS):
        sys.exit(f"no benchmark {', '.join(unknown)}; there are {', '.join(BENCHMARKS)}")
    print(f"Python {platform.python_version()}, SQLite {sqlite3.sqlite_version},", end=" ")
    print(f"{os.cpu_count()} cores, {platform.machine()}")
    for name in names:
        BENCHMARKS[name]()
