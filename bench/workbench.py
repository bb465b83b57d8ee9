"""How responsive the workbench is with large loads, in headless Chromium."""

import argparse
import json
import shutil
import statistics
import subprocess
import time
from collections.abc import Callable

from harness import PROGRAM, Json, print_table, random_crates
from large import in_open_space
from playwright.sync_api import Page, sync_playwright

# Reading a pixel waits until the frame has been drawn.
TIMED = """async act => {
  const {stage} = workbench.result.view, {scene} = stage, {editor} = workbench.result, times = [];
  const canvas = scene.renderer.domElement, box = canvas.getBoundingClientRect(), gl = scene.renderer.getContext();
  const acts = {
    turn: n => {
      scene.orbit.dispatchEvent({type: 'start'});
      scene.camera.position.x += n % 2 ? 1 : -1;
      scene.orbit.update();
    },
    slide: n => { stage.slider.value = stage.load.pieces.length - n; stage.showPosition(); },
    point: n => canvas.dispatchEvent(
      new PointerEvent('pointermove', {clientX: box.left + box.width / 2 + n, clientY: box.top + box.height / 2})),
    edit: n => { editor.choose(stage.load.pieces.length - 1); editor.moveTo([n, 0, 0]); return editor.queue; },
  };
  for (let n = 0; n < 7; ++n) {
    await new Promise(resolve => setTimeout(resolve, 300));
    const began = performance.now();
    await acts[act](n);
    await scene.drawing;
    gl.readPixels(0, 0, 1, 1, gl.RGBA, gl.UNSIGNED_BYTE, new Uint8Array(4));
    times.push(performance.now() - began);
  }
  scene.orbit.dispatchEvent({type: 'end'});
  return times;
}"""
WATCH = """() => {
  window.longestTask = 0;
  new PerformanceObserver(list => list.getEntries().forEach(task => {
    window.longestTask = Math.max(window.longestTask, task.duration);
  })).observe({type: 'longtask'});
}"""


def drums(count: int) -> list[Json]:
    return [
        {"id": f"d{n}", "shape": "cylinder", "size": [0.4 + n / 20] * 2 + [0.9], "count": count // 5} for n in range(5)
    ]


def milliseconds(page: Page, act: Callable[[], object], selector: str) -> float:
    began = time.perf_counter()
    act()
    page.wait_for_selector(selector)
    return 1000 * (time.perf_counter() - began)


def measure(page: Page, items: list[Json]) -> list[str]:
    content = json.dumps(in_open_space(items) | {"format": 3}).encode()
    page.evaluate(WATCH)
    figures = [
        milliseconds(
            page,
            lambda: page.set_input_files("#file", {"name": "p.json", "mimeType": "text/plain", "buffer": content}),
            "#rows",
        ),
        milliseconds(page, lambda: page.click("#solve"), "#scene canvas"),
    ]
    page.wait_for_selector("#save-xlsx")
    figures.append(page.evaluate("window.longestTask"))
    figures += [statistics.median(page.evaluate(TIMED, act)) for act in ("turn", "slide", "point", "edit")]
    return [f"{figure:,.0f}" for figure in figures]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--pieces", type=int, nargs="+", default=[1000, 10_000])
    arguments = parser.parse_args()
    rows = []
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(
            executable_path=shutil.which("chromium"), args=["--enable-unsafe-swiftshader"]
        )
        for count in arguments.pieces:
            for name, items in (("crates", random_crates(count)), ("drums", drums(count))):
                with subprocess.Popen([PROGRAM, "serve", "--no-browser"], stdout=subprocess.PIPE, text=True) as server:
                    try:
                        assert server.stdout
                        page = browser.new_page(viewport={"width": 1920, "height": 1080})
                        page.set_default_timeout(120_000)
                        page.goto(server.stdout.readline().split()[-1])
                        rows.append([f"{count:,} {name}", *measure(page, items)])
                        page.close()
                    finally:
                        server.terminate()
    header = ["Load", "Open", "First plan", "Longest stall", "Turn the view", "Slider", "Tooltip", "Move a piece"]
    print_table(header, rows)


if __name__ == "__main__":
    main()
