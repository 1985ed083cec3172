"""Runs a command, and prints as JSON its time, peak memory and exit status.

Usage: measure.py OUTPUT_FILE COMMAND...
"""

import json
import resource
import subprocess
import sys
import time
from pathlib import Path


def main() -> None:
    with Path(sys.argv[1]).open("wb") as output:
        start = time.perf_counter()
        status = subprocess.call(sys.argv[2:], stdout=output)
        seconds = time.perf_counter() - start
    peak = resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss
    peak_bytes = peak if sys.platform == "darwin" else 1024 * peak
    json.dump({"seconds": seconds, "bytes": peak_bytes, "status": status}, sys.stdout)


if __name__ == "__main__":
    main()
