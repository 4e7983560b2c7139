"""Regenerate Rayhold's art: `python3 scripts/art [GROUP ...]`, every group by default.

A group is a module or subpackage of that name with a `generate(assets_dir)` function.
Everything is seeded, so the same code and requirements write the same files.
"""

import argparse
import importlib
import time
from pathlib import Path

from packing import pack

GROUPS = ("surfaces", "skies", "font", "sprites", "hud", "sounds", "music")
ASSETS_DIR = Path(__file__).resolve().parents[2] / "assets"


def main():
    parser = argparse.ArgumentParser(prog="scripts/art", description="Regenerate Rayhold's art.")
    parser.add_argument("groups", nargs="*", metavar="GROUP", help=f"any of {', '.join(GROUPS)}")
    parser.add_argument("--out", type=Path, default=ASSETS_DIR, help="directory to write into")
    arguments = parser.parse_args()
    for group in arguments.groups:
        if group not in GROUPS:
            parser.error(f"unknown group {group!r}: choose from {', '.join(GROUPS)}")

    arguments.out.mkdir(parents=True, exist_ok=True)
    for group in arguments.groups or GROUPS:
        started = time.perf_counter()
        importlib.import_module(group).generate(arguments.out)
        pack(arguments.out / group)
        print(f"{group}: {time.perf_counter() - started:.1f} s")


if __name__ == "__main__":
    main()
