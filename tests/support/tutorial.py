"""Follows docs/tutorial.md word for word. To redraw its pictures: python -m support.tutorial, in tests/."""

import os
import re
import shlex
import subprocess
import sys
import tempfile
from pathlib import Path

from PIL import Image, ImageOps

from support.office import printed_pages, render
from support.vba_office import Office

DOCS = Path(__file__).parents[2] / "docs"
_STEP = re.compile(
    r"^\$ spanbook (?P<command>.*)\n(?P<printed>(?:[^$`\n].*\n)*)"
    r"|^- In `(?P<file>[^`]+)`, (?:type `(?P<text>[^`]+)`|copy `(?P<source>[^`]+)`, and paste it as values)"
    r" into `(?P<target>[^`]+)`"
    r"|^!\[.*\]\(pictures/(?P<picture>\w+)\.png\)",
    re.MULTILINE,
)
# The file, a text on the page, and the share of the page's height that is shown.
_PICTURES = {
    "studs": ("my.xlsx", "Per metre", 0.45),
    "summary": ("my.results.xlsx", "Key results", 0.93),
    "proposal": ("new.xlsx", "Rows for the table", 0.565),
    "banner": ("new.xlsx", "Key results", 0.183),
}


def follow(office, at_picture=lambda name: None):
    """In the current folder. Gives each command with its status, what it printed, and what the page says."""
    for step in _STEP.finditer((DOCS / "tutorial.md").read_text(encoding="utf-8")):
        if step["command"]:
            command = [sys.executable, "-m", "spanbook_addin", *shlex.split(step["command"])]
            done = subprocess.run(command, capture_output=True, encoding="utf-8", timeout=600, check=False)
            printed = (done.stdout + done.stderr).splitlines()
            yield step["command"], done.returncode, printed, step["printed"].splitlines()
        elif step["file"]:
            _edit(office, step)
        else:
            at_picture(step["picture"])


def _edit(office, step):
    office.open(Path(step["file"]).resolve().as_uri())
    if step["source"]:
        office.paste_values(*step["source"].split("!"), *step["target"].split("!"))
    else:
        office.set(*step["target"].split("!"), step["text"])
    saved = office.saved()
    office.shut()
    Path(step["file"]).write_bytes(saved.read_bytes())


def _draw(name):
    file, words, share = _PICTURES[name]
    pages = printed_pages(Path(file), Path("pages"))
    number = next(number for number, text in enumerate(pages) if words in text and "Start here" not in text)
    page = Image.open(render(Path(file), Path("pages"), dpi=90)[number]).convert("RGB")
    page = page.crop((0, 0, page.width, round(share * page.height)))
    page = ImageOps.expand(page.crop(ImageOps.invert(page).getbbox()), 12, "white")
    page.quantize(128).save(DOCS / "pictures" / f"{name}.png", optimize=True)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        started = Office(Path(folder), server=None)
        try:
            for command, *_ in follow(started, _draw):
                print(command)
        finally:
            started.close()
