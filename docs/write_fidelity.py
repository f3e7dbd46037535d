"""write_fidelity.py PSI2 puts the measured figures between the marks in fidelity.md."""

import json
import re
import subprocess
import sys
import textwrap
from pathlib import Path
from typing import Any

PAGE = Path(__file__).with_name("fidelity.md")


def replay(name: str) -> Any:
    return json.loads(subprocess.check_output([sys.argv[1], "replay", name, "--json"]))


def cell(column: str, value: str | float) -> str:
    if isinstance(value, str):
        return value
    if column == "Error":
        return f"{value:+.0%}" if abs(value) >= 0.005 else "0%"
    return f"{value:,.0f}" if value >= 100 else f"{value:.3g}"


def table(report: Any, name: str) -> str:
    columns, rows = report["tables"][name]["columns"], report["tables"][name]["rows"]
    lines = [columns, ["---"] * len(columns), *(map(cell, columns, row) for row in rows)]
    return "\n".join(f"| {' | '.join(line)} |" for line in lines)


def main() -> None:
    machine, sensitivity = replay("machine"), replay("sensitivity")
    blocks = {name: table(machine, name) for name in machine["tables"]}
    blocks |= {name: table(sensitivity, name)
               for name in ("sensitivity-largest", "sensitivity-ranges")}
    blocks["remarks"] = "\n".join(
        textwrap.fill(note, 100, initial_indent="- ", subsequent_indent="  ")
        for note in machine["notes"])
    blocks["error-bar"] = textwrap.fill(sensitivity["error_bar"], 100)
    PAGE.write_text(re.sub(
        r"<!-- ([\w-]+) -->\n.*?<!-- end -->",
        lambda mark: f"<!-- {mark[1]} -->\n{blocks[mark[1]]}\n\n<!-- end -->",
        PAGE.read_text(), flags=re.DOTALL))


if __name__ == "__main__":
    main()
