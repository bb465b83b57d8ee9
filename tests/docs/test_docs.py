"""Runs the examples in the README and the docs: `sh` and `python` blocks as they are, and `json` problems by solving.

Blocks marked `console` are not run here: they build or install the project, or need a cluster or outside data.
"""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parent.parent.parent
PAGES = [*sorted(ROOT.glob("*.md")), *sorted((ROOT / "docs").glob("*.md"))]
BLOCK = re.compile(r"^```(sh|python|json)\n(.*?)^```", re.MULTILINE | re.DOTALL)


@pytest.mark.parametrize("page", [page for page in PAGES if BLOCK.search(page.read_text())], ids=lambda page: page.name)
def test_examples_run(page, command):
    if "\nmpirun " in page.read_text() and shutil.which("mpirun") is None:
        pytest.skip("MPI is not installed")
    for name in ("examples", "scripts", "build"):
        (command.folder / name).symlink_to(ROOT / name)
    environment = os.environ | {
        "PATH": f"{ROOT / 'build'}:{os.environ['PATH']}",
        "PYTHONPATH": str(ROOT / "build/python"),
        "OMPI_ALLOW_RUN_AS_ROOT": "1",
        "OMPI_ALLOW_RUN_AS_ROOT_CONFIRM": "1",
        "OMPI_MCA_rmaps_base_oversubscribe": "1",
    }
    for language, text in BLOCK.findall(page.read_text()):
        if language == "json":
            command("solve", command.write("example.json", text), "--starts", 4)
            continue
        # The test command is what is running now.
        script = re.sub(r"^scripts/test\.sh.*$", "", text, flags=re.MULTILINE)
        interpreter = ["bash", "-euc"] if language == "sh" else [sys.executable, "-c"]
        done = subprocess.run(
            [*interpreter, script], cwd=command.folder, env=environment, capture_output=True, text=True
        )
        assert done.returncode == 0, text + done.stdout + done.stderr


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    targets = re.findall(r"\]\((?!https?:)([^)#]+)", page.read_text())
    assert [target for target in targets if not (page.parent / target).exists()] == []
