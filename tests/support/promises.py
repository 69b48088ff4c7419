"""The pinned public surface."""

from pathlib import Path

PINNED = (Path(__file__).parents[1] / "data" / "public-surface.txt").read_text(encoding="utf-8").splitlines()
