"""write_fig7.py RESULTS PAGE fills the page's marked tables from `replay fig7 --profile`'s JSON."""

import json
import re
import sys
from pathlib import Path
from typing import Any


def markdown(headings: list[str], rows: list[list[Any]]) -> str:
    cells = [[f"{each:.2f}" if isinstance(each, float) else str(each) for each in row]
             for row in [headings, ["---"] * len(headings), *rows]]
    return "".join(f"| {' | '.join(row)} |\n" for row in cells)


def claims(report: Any) -> str:
    """The two lookups side by side."""
    rows: dict[str, list[str]] = {}
    for claim in report["claims"]:
        what = claim["claim"].partition(": ")[2]
        row = rows.setdefault(what, [what[0].upper() + what[1:], claim["paper"]])
        row.append(f"{'Yes' if claim['reproduced'] else '**No**'}: {claim['measured']}")
    return markdown(["Claim", "Paper", "Reproduced with `list`", "With `hash`"], [*rows.values()])


def main() -> None:
    report, page = json.loads(Path(sys.argv[1]).read_text()), Path(sys.argv[2])
    blocks = {name: markdown(table["columns"], table["rows"])
              for name, table in report["tables"].items()} | {"claims": claims(report)}
    page.write_text(re.sub(r"(?s)(<!-- (\S+) -->\n).*?(<!-- end -->)",
                           lambda mark: f"{mark[1]}{blocks[mark[2]]}\n{mark[3]}", page.read_text()))


if __name__ == "__main__":
    main()
