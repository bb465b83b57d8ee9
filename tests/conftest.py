import json
import os
import shutil
import subprocess
from pathlib import Path

import pytest
from playwright.sync_api import sync_playwright

ROOT = Path(__file__).parent.parent
# Every test stops at a load of the search that fails the verifier.
os.environ.setdefault("TRIMPACK_CHECKS", "verifier")


class Command:
    """Runs build/trimpack in an empty folder."""

    root = ROOT
    program = str(ROOT / "build/trimpack")

    def __init__(self, folder):
        self.folder = folder

    def __call__(self, *arguments, status=0, launcher=(), **options):
        done = subprocess.run(
            [*launcher, self.program, *map(str, arguments)],
            cwd=self.folder,
            capture_output=True,
            text=True,
            timeout=300,
            **options,
        )
        assert status in (None, done.returncode), done.stdout + done.stderr
        return done

    def start(self, *arguments, **options):
        return subprocess.Popen([self.program, *map(str, arguments)], cwd=self.folder, **options)

    def json(self, *arguments, **options):
        return json.loads(self(*arguments, **options).stdout)

    def write(self, name, content):
        (self.folder / name).write_text(content if isinstance(content, str) else json.dumps(content))
        return name

    def outcome(self, plan, store):
        """What two runs with the same starts must agree on."""
        found = json.loads((self.folder / plan).read_text())
        for key in ("seconds", "kernel_share", "jobs"):
            del found["search"][key]
        return found, self.agreed_stats(store)

    def agreed_stats(self, store):
        stats = self.json("stats", store, "--json")
        return [stats[key] for key in ("starts", "converged", "distinct", "best", "best_hits", "quantiles")]


@pytest.fixture
def command(tmp_path):
    return Command(tmp_path)


@pytest.fixture
def examples():
    return ROOT / "examples"


@pytest.fixture(scope="module")
def browser():
    chromium = shutil.which("chromium") or pytest.skip("Chromium is not installed")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=chromium, args=["--enable-unsafe-swiftshader"])
