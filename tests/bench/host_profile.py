"""Where the host's time goes in the large programs, by `perf record`."""

import json
import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from classics import LARGE, commands_for
from support.timing import PSI2, Command, publish_table, time_once

PARTS = ["Translated code", "Surveying and translating", "Kernel", "Loading and built-ins"]
TRANSLATOR = ["observed_loop", "survey", "paths", "steps", "branches", "values", "touches", "x86"]


def translator_symbols(program: Path) -> str:
    listing = subprocess.run(["nm", "--defined-only", "-A", program.parent / "libpsi2.a"],
                             capture_output=True, text=True, check=True).stdout
    names = re.findall(rf":(?:{'|'.join(TRANSLATOR)})\.o:\w+ [tT] (\S+)", listing)
    return rf" ({'|'.join(map(re.escape, names))})\b"


def shares(command: Command, scratch: Path) -> list[str]:
    data = scratch / "samples"
    time_once(["perf", "record", "-q", "-F", "4000", "-o", data, *command])
    report = time_once(["perf", "report", "-i", data, "-q", "--fields", "sample,dso,symbol",
                        "--sort", "dso,symbol"]).output
    # A sample belongs to the first part whose pattern its library and its symbol match.
    patterns = dict(zip(PARTS, [r"^\[JIT\]", translator_symbols(PSI2), r"^\[kernel", ""]))
    samples = dict.fromkeys(PARTS, 0)
    for count, where in re.findall(r"(?m)^ *(\d+) +(.*\S)", report):
        part = next(part for part, pattern in patterns.items() if re.search(pattern, where))
        samples[part] += int(count)
    return [f"{count / sum(samples.values()):.0%}" for count in samples.values()]


def measure(name: str, scratch: Path) -> list[object]:
    commands = commands_for(name, scratch)
    time_once([*commands["psi2"], "--stats", scratch / "counters"])
    cache = json.loads((scratch / "counters").read_text())["cache"]
    return [name, *shares(commands["psi2"], scratch), round(cache["accesses"] / 1e6),
            f"{cache['misses'] / cache['accesses']:.1%}"]


def main() -> None:
    if not shutil.which("perf"):
        sys.exit("This benchmark needs perf.")
    with tempfile.TemporaryDirectory() as scratch:
        rows = [measure(name, Path(scratch)) for name in LARGE]
    publish_table("speed.md", "profile", ["Program", *PARTS, "Million accesses", "Misses"], rows)


if __name__ == "__main__":
    main()
