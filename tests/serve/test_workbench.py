"""Drives the workbench in Chromium. The screenshots go to build/screenshots."""

import json
import shlex

import openpyxl
import pytest
from playwright.sync_api import expect

MARKUP, FORMULA = "<img src=x onerror=alert(1)>", '=HYPERLINK("x")'
CELLS = "Name\tQty\tLength (cm)\tWidth (cm)\tHeight (cm)\tWeight (kg)\nBox\t2\t120\t80\t100\t50\n"
expect.set_options(timeout=30_000)


@pytest.fixture
def page(browser, server):
    """Fails the test on any error in the console, and on any request to another address."""
    page = browser.new_context(viewport={"width": 1280, "height": 800}).new_page()
    errors, requests = [], []
    page.on("console", lambda message: message.type == "error" and errors.append(message.text))
    page.on("pageerror", lambda error: errors.append(str(error)))
    page.on("request", lambda request: requests.append(request.url.removeprefix("blob:")))
    page.goto(server.address)
    yield page
    complaints = page.locator("#message").all_inner_texts()
    page.close()
    assert errors + complaints == []
    assert all(url.startswith(f"http://127.0.0.1:{server.port}/") for url in requests)


def drop(page, path):
    script = """([name, bytes]) => {
      const dataTransfer = new DataTransfer();
      dataTransfer.items.add(new File([new Uint8Array(bytes)], name));
      document.body.dispatchEvent(new DragEvent('drop', {dataTransfer, bubbles: true}));
    }"""
    page.evaluate(script, [path.name, list(path.read_bytes())])


def paste(page, text):
    script = """text => {
      const clipboardData = new DataTransfer();
      clipboardData.setData('text/plain', text);
      document.body.dispatchEvent(new ClipboardEvent('paste', {clipboardData, bubbles: true}));
    }"""
    page.evaluate(script, text)
    page.wait_for_selector("#rows")


def enter(control, value):
    control.fill(str(value))
    control.press("Enter")


def solve(page):
    """Lets a long search find a plan, and stops it unless it has ended with a proof."""
    enter(page.locator("#seconds"), 200)
    with page.expect_response("**/api/jobs") as answer:
        page.click("#solve")
    script = (
        "id => (({job, plan}) => job?.id === id && plan && (job.starts > 3 || job.state === 'done'))(workbench.result)"
    )
    page.wait_for_function(script, arg=answer.value.json()["id"])
    page.evaluate("document.getElementById('stop')?.click()")
    page.wait_for_selector("#save-xlsx")


def saved(page, button, folder):
    with page.expect_download() as download:
        page.click(button)
    path = folder / download.value.suggested_filename
    download.value.save_as(path)
    return path


def edit(page, act):
    """Makes a change, and waits until the verifier's answer is on show."""
    before = page.evaluate("workbench.result.editor.current")
    act()
    page.wait_for_function("before => workbench.result.editor.current > before", arg=before)


def screenshots(page, command, name):
    for width, height in ((1920, 1080), (1280, 800)):
        page.set_viewport_size({"width": width, "height": height})
        page.screenshot(path=command.root / f"build/screenshots/{name}-{width}.png")
        assert page.evaluate("document.documentElement.scrollWidth") <= width


def test_from_a_dropped_workbook_to_a_downloaded_one(page, command):
    book = openpyxl.Workbook()
    book.active.append(["Name", "Pallets wanted", "Length (mm)", "Width (mm)", "Height (mm)", "Unit weight (kg)"])
    for row in ([MARKUP, 3, 1200, 800, 1100, 300], [FORMULA, 4, 900, 700, 600, 80], ["Carton", 9, 600, 400, 500, 20]):
        book.active.append(row)
    book.active["A3"].data_type = "s"
    book.save(command.folder / "list.xlsx")
    drop(page, command.folder / "list.xlsx")
    expect(page.locator("#doubts")).to_contain_text("Pallets wanted")
    screenshots(page, command, "doubt")
    page.get_by_label("Column B").select_option("count")
    expect(page.locator("#cargo-summary")).to_contain_text("16 pieces")
    screenshots(page, command, "cargo")

    page.click("#copy-command")
    words = shlex.split(page.input_value("#command"))
    assert len(command.json(*words[1 : words.index("--time")], "--starts", 1, "-o", "-")["placements"]) == 16

    solve(page)
    enter(page.locator("#piece"), 16)
    edit(page, lambda: enter(page.locator("#piece-z"), 3000))
    expect(page.locator("#verdict-of-edit")).to_be_visible()
    expect(page.locator("#save-xlsx")).to_be_disabled()
    screenshots(page, command, "fault")
    page.click("#undo")
    expect(page.locator("#save-xlsx")).to_be_enabled()
    for axis in "xyz":
        edit(page, lambda axis=axis: enter(page.locator(f"#piece-{axis}"), 1 if axis != "z" else 2000))
    edit(page, lambda: page.click("#turn"))
    edit(page, lambda: enter(page.locator("#piece-z"), 0))
    edit(page, lambda: page.click("#pin"))
    [pinned] = page.evaluate("workbench.pinned()")

    solve(page)
    expect(page.locator("#status")).to_contain_text("All cargo loaded")
    screenshots(page, command, "plan")
    assert page.evaluate("workbench.pinned()") == [pinned]
    rows = [
        row for row in openpyxl.load_workbook(saved(page, "#save-xlsx", command.folder))["Load"].rows if row[1].value
    ]
    assert [pinned["id"], 1, 1, 0, *pinned["size"]] in [[cell.value for cell in row[1:8]] for row in rows]
    assert {(row[1].value, row[1].data_type) for row in rows[1:]} == {(MARKUP, "s"), (FORMULA, "s"), ("Carton", "s")}
    assert MARKUP in page.inner_text("#sheet")
    assert page.locator("img").count() == 0


def test_a_piece_is_dragged_with_the_pointer(page):
    paste(page, CELLS.replace("\t2\t", "\t1\t"))
    solve(page)
    x, y = page.evaluate("""() => {
      const {camera, load, host} = workbench.result.view.stage.scene, box = host.getBoundingClientRect();
      const point = new THREE.Vector3(...pointIn(load.pieces[0], [0, 0, 1])).project(camera);
      return [box.left + box.width * (1 + point.x) / 2, box.top + box.height * (1 - point.y) / 2];
    }""")
    page.mouse.click(x, y)
    before = float(page.input_value("#piece-x"))
    page.mouse.down()
    page.mouse.move(x + 90, y + 20, steps=3)
    edit(page, page.mouse.up)
    assert float(page.input_value("#piece-x")) > before + 30
    assert page.input_value("#piece-z") == "0"
    page.keyboard.press("Control+z")
    assert float(page.input_value("#piece-x")) == before


def test_pasted_cells_are_edited_and_saved_and_opened_again(page, command):
    paste(page, CELLS)
    page.get_by_text("Add a row").click()
    expect(page.locator("#cargo-summary")).to_contain_text("3 pieces in 2 rows")
    page.get_by_label("Remove the row").first.click()
    enter(page.get_by_label("Count", exact=True), 5)
    page.get_by_label("Preset").select_option("")
    enter(page.get_by_label("Length × width × height"), "3x2x2m")
    page.get_by_label("Add a rule").select_option("max-mass")
    enter(page.get_by_label("max-mass", exact=True), "200kg")
    solve(page)
    expect(page.locator("#left-over")).to_contain_text("Box")
    problem, plan = (saved(page, button, command.folder) for button in ("#save-problem", "#save-json"))
    command("verify", problem, plan, status=None)
    assert len(json.loads(plan.read_text())["placements"]) == 4

    page.reload()
    page.wait_for_selector("#save-xlsx")
    page.set_input_files("#file", problem)
    expect(page.locator("#cargo-summary")).to_contain_text("5 pieces")
    drop(page, plan)
    expect(page.locator("#status")).not_to_contain_text("starts")
    expect(page.locator("#position")).to_contain_text("4 of 4")


def test_a_shipment_and_a_flight_are_planned_and_two_runs_compared(page, command, examples):
    drop(page, examples / "export-order.csv")
    page.get_by_label("Kind of problem").select_option("holds")
    page.wait_for_selector("#rows")
    for seed in (1, 2):
        enter(page.locator("#seed"), seed)
        solve(page)
    expect(page.locator("#holds")).to_contain_text("iso-40")
    screenshots(page, command, "shipment")
    page.get_by_role("tab", name="Runs").click()
    for run in (1, 2):
        page.get_by_label(f"Compare run {run}").check()
    page.click("#compare")
    expect(page.locator("#verdict")).not_to_be_empty()
    screenshots(page, command, "runs")

    page.get_by_label("Kind of problem").select_option("aircraft")
    drop(page, examples / "two-stop-flight.csv")
    expect(page.locator("h1")).to_have_text("two-stop-flight.csv")
    page.get_by_label("Add a rule").select_option("legs")
    enter(page.get_by_label("legs", exact=True), "64t,25t")
    solve(page)
    expect(page.locator("#instruction")).to_contain_text("Leg 2")


def test_a_job_outlives_its_tab(page, server, examples):
    drop(page, examples / "freighter.json")
    page.wait_for_selector("#rows")
    enter(page.locator("#seconds"), 200)
    page.click("#solve")
    page.wait_for_selector("#scene canvas")
    page.goto("about:blank")
    assert server.ask("GET", "/api/jobs/1")["state"] == "running"
    page.goto(server.address)
    page.click("#stop")
    page.click("#go-on")
    page.click("#stop")
    page.wait_for_selector("#save-xlsx")


def test_a_rule_without_a_value_is_set_in_the_problem_and_in_the_command(page, command, examples):
    drop(page, command.folder / command.write("order.csv", (examples / "export-order.csv").read_text()))
    page.wait_for_selector("#rows")
    page.get_by_label("Kind of problem").select_option("holds")
    page.get_by_label("Add a rule").select_option("even-mass")
    assert json.loads(saved(page, "#save-problem", command.folder).read_text())["even_mass"] is True
    page.click("#copy-command")
    words = shlex.split(page.input_value("#command"))
    assert command.json("convert", *words[2 : words.index("--time")])["even_mass"] is True
