"""Run every comparison, and rewrite the table and the plot in the docs. Or name some, to print."""

import os
import platform
import re
import sys
from importlib.metadata import version
from pathlib import Path

import comparisons
import growth
from inputs import Missing
from measure import Row

DOCS = Path(__file__).parents[1] / "docs"


def line(row):
    target = (
        row.target
        + {True: ": met", False: ": **missed**", None: ""}[
            None if row.met is None else bool(row.met)
        ]
    )
    return f"| {row.work} | {row.ours} | {row.other} | {row.result} | {target} | {row.quality} |"


def machine():
    cpu = re.search(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text())
    memory = os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES") / 2**30
    packages = ", ".join(
        f"{name} {version(name)}" for name in ("NumPy", "SciPy", "Numba", "Clarabel", "PySCIPOpt")
    )
    hardware = (
        f"{os.cpu_count()} cores of {cpu[1] if cpu else platform.machine()} with {memory:.0f} GiB"
    )
    software = f"Python {platform.python_version()}, {packages}"
    return f"Measured by `make bench` on {hardware}, under {software}."


def main(names):
    lines = [
        "| Work | Travelator | Beside it | Result | Target | Answer |",
        "|---|---|---|---|---|---|",
    ]
    for comparison in comparisons.ALL:
        if names and comparison.__name__ not in names:
            continue
        try:
            for row in comparison():
                lines.append(line(row))
                print(lines[-1], flush=True)
        except Missing:
            lines.append(
                line(Row(comparison.__name__, "", "", "not run: needs real data", "", None, ""))
            )
    if not names or "growth" in names:
        growth.plot(DOCS / "images" / "growth.png")
    if not names:
        page = DOCS / "benchmarks.md"
        before, _, after = re.split(r"<!-- /?results -->", page.read_text())
        page.write_text(
            "\n".join(
                [f"{before}<!-- results -->", machine(), "", *lines, f"<!-- /results -->{after}"]
            )
        )


if __name__ == "__main__":
    main(sys.argv[1:])
