"""Time `symbolic-pensions check` on the whole library, spot checks included: on every core, and on one.

python -m benchmarks.library_check
"""

import json
import platform
import subprocess
import sys
import time
from pathlib import Path

from symbolic_pensions.document.parallel import cores

COMMAND = [Path(sys.executable).with_name("symbolic-pensions"), "check", "--json", "--times"]

print(f"Python {platform.python_version()} on {platform.machine()}, {cores()} cores")
for jobs in dict.fromkeys([cores(), 1]):
    start = time.perf_counter()
    done = subprocess.run([*COMMAND, "--jobs", str(jobs)], stdout=subprocess.PIPE, check=False)
    seconds = time.perf_counter() - start
    results = json.loads(done.stdout)["results"]
    passed = sum(result["passed"] for result in results)
    checked = sum(result.get("spot_check") == "passed" for result in results)
    print(
        f"--jobs {jobs}: {seconds:.1f} s; {passed} of {len(results)} entries passed, {checked} spot-checked"
    )

print("The slowest entries:")
for result in sorted(results, key=lambda result: -result["seconds"])[:5]:
    print(f"{result['seconds']:6.1f} s  {result['source']} {result['label']}")
