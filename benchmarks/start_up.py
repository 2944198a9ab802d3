"""Time two short commands as whole processes, beside `python -c "import sympy"`.

python -m benchmarks.start_up
"""

import platform
import resource
import statistics
import subprocess
import sys

RUNS = 15
TARGET = 3.5
PEER = 'python -c "import sympy"'
OURS = [sys.executable, "-m", "symbolic_pensions"]
COMMANDS = {
    PEER: [sys.executable, "-c", "import sympy"],
    "prove, from LaTeX": [*OURS, "prove", r"A_x = 1 - d\ddot{a}_x"],
    "eval, on soa:818": [
        *OURS,
        "eval",
        "a_due(65)",
        "--model",
        "standard",
        "--table",
        "soa:818",
        "--set",
        "i=5%",
    ],
}


def cpu_seconds(command):
    """User and system time, on all the process's threads. The command has to succeed."""
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    subprocess.run(command, check=True, stdout=subprocess.DEVNULL)
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return after.ru_utime - before.ru_utime + after.ru_stime - before.ru_stime


# The commands take turns, so that a slow spell of the machine falls on all alike.
rounds = [{name: cpu_seconds(command) for name, command in COMMANDS.items()} for _ in range(RUNS)]
print(f"Python {platform.python_version()} on {platform.machine()}; median of {RUNS}; target {TARGET} times")
for name in COMMANDS:
    seconds = statistics.median(times[name] for times in rounds)
    ratio = statistics.median(times[name] / times[PEER] for times in rounds)
    print(f"{name:26} {seconds:5.2f} s of CPU {ratio:5.2f} times")
