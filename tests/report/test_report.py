import itertools
import json
import re

import pytest

HOSTILE = "</script><b>x"


@pytest.fixture
def open_page(browser, command):
    """Opens a report, and fails the test on any console error or any request but that for the file."""
    page = browser.new_context(offline=True).new_page()
    errors, requests = [], []
    page.on("console", lambda message: message.type == "error" and errors.append(message.text))
    page.on("pageerror", lambda error: errors.append(str(error)))
    page.on("request", lambda request: requests.append(request.url))

    def load(name):
        page.goto((command.folder / name).as_uri())
        return page

    yield load
    page.close()
    assert errors == []
    assert len(requests) == 1


def picture(page):
    return page.evaluate("document.querySelector('#scene canvas').toDataURL()")


def test_the_slider_works_and_ids_stay_text(command, open_page):
    items = [
        {"id": HOSTILE, "size": [2, 2, 1], "mass": 5, "count": 2},
        {"id": "<!--<script>", "size": [9, 9, 9], "mass": 1},
    ]
    problem = command.write("<i>.json", {"hold": {"size": [2, 2, 2]}, "items": items})
    command("solve", problem, "--starts", 2, "--report", "report.html", status=3)
    page = open_page("report.html")
    assert page.inner_text("h1") == "<i>.json"
    assert page.inner_text("#position") == f"2 of 2: {HOSTILE}"
    assert "<!--<script>" in page.inner_text("#left-over")
    assert HOSTILE in page.inner_text("#sheet")
    assert "does not replace approved weight-and-balance data" in page.inner_text("#sheet")
    assert page.locator("#sheet b").count() == 0

    page.hover("#scene canvas")
    assert page.inner_text("#tooltip b") == HOSTILE
    full = picture(page)
    page.press("#order", "ArrowLeft")
    assert page.inner_text("#position").startswith("1 of 2")
    half = picture(page)
    assert half != full
    page.drag_and_drop("#scene canvas", "#scene canvas", target_position={"x": 100, "y": 100})
    assert picture(page) != half


def test_a_store_adds_optima_and_layouts_and_every_rule_has_its_margin(command, examples, open_page):
    command("solve", examples / "freighter.json", "--starts", 20, "--store", "run.db")
    command("report", "run.db", "-o", "report.html")
    page = open_page("report.html")
    assert "20 starts" in page.inner_text("#optima")
    stats = command.json("stats", "run.db", "--json")
    assert stats["outlook"]["verdict"] in page.inner_text("#outlook")
    assert page.locator("#landscape circle").count() == sum(
        at["quality"] is not None for at in stats["landscape"]["layouts"]
    )
    for rule in (
        "walls",
        "contour",
        "keep-out",
        "gap between",
        "supported",
        "floor-only",
        "not stackable",
        "top load",
        "floor load",
        "payload",
        "running load",
        "zone mass",
        "forward limit",
        "door",
        "loading order",
    ):
        assert rule in page.inner_text("#margins")
    first = page.inner_text("#sheet")
    page.select_option("#layout", "1")
    assert page.inner_text("#sheet") != first


def test_the_rules_of_orders_are_on_the_sheets_and_among_the_margins(command, open_page):
    rules = {"fragile": True, "max_layers": 2, "stack_class": "<b>glass</b>", "max_per_hold": 1, "holds": ["van"]}
    items = [{"id": "pane", "size": [1, 1, 0.5], "mass": 40, "count": 2} | rules]
    problem = {"format": 3, "even_mass": True, "holds": [{"id": "van", "size": [3, 1, 1]}], "items": items}
    command("solve", command.write("panes.json", json.dumps(problem)), "--starts", 2, "--report", "report.html")
    text = open_page("report.html").locator("body").text_content()
    assert "fragile, layers ≤ 2, stacks only with <b>glass</b>, ≤ 1 in a hold, only in van" in text
    assert "the lightest has 40 kg" in text
    assert "pieces of an item in one hold" in text


def test_five_thousand_pieces(command, open_page):
    items = [{"id": f"kind {n}", "size": [0.3 + n / 100, 0.4, 0.25], "mass": 9, "count": 250} for n in range(20)]
    problem = command.write("large.json", {"hold": {"size": [30, 5, 4]}, "items": items})
    command("solve", problem, "--starts", 1, "--report", "report.html")
    page = open_page("report.html")
    assert page.locator("#sheet tbody tr").count() == 5000
    page.fill("#order", "2500")
    assert page.inner_text("#position").startswith("2500 of 5000")


@pytest.mark.parametrize("dims", [1, 5])
def test_other_dimensions(command, open_page, dims):
    problem = {
        "model": "symmetric",
        "hold": {"size": [4] * dims},
        "items": [{"id": "a", "size": [1] * dims, "count": 3}],
    }
    command("solve", command.write("problem.json", problem), "--starts", 4, "--report", "report.html")
    assert open_page("report.html").locator("#sheet tbody tr").count() == 3


def test_a_comparison_overlays_runs(command, examples, open_page):
    verdict = command.json(
        "sweep",
        examples / "il76.json",
        "--strategy",
        "multistart",
        "--starts",
        100,
        "--seeds",
        3,
        "--json",
        "--report",
        "report.html",
    )["verdict"]
    page = open_page("report.html")
    assert page.inner_text("#verdict") == verdict
    assert page.locator("svg path").count() == 6
    assert page.locator("#time-to-target path").count() == 3


def test_a_shipment_opens_with_its_holds_and_prints_a_sheet_for_each(command, open_page):
    holds = [
        {"id": HOSTILE, "size": [2, 1, 1], "max_mass": 50, "cost": 3},
        {"id": "long", "size": [5, 1, 1], "cost": 5},
    ]
    items = [{"id": "a", "size": [1, 1, 1], "mass": 10, "count": 7, "group": HOSTILE, "stop": 2}]
    command("solve", command.write("p.json", {"holds": holds, "items": items}), "--starts", 3, "--report", "r.html")
    page = open_page("r.html")
    assert page.locator(".figures").first.inner_text().split()[:2] == ["Holds", "2"]
    rows = page.locator("#holds tbody tr")
    assert rows.first.locator("td").all_inner_texts() == [f"1. {HOSTILE}", "2", "100.0 %", "20", "3", "2", HOSTILE]
    assert page.locator("#holds b").count() == 0

    assert page.inner_text("#position") == "2 of 2: a"
    small = picture(page)
    rows.last.locator("button").click()
    assert page.inner_text("#chosen") == "Hold 2. long"
    assert page.inner_text("#position") == "5 of 5: a"
    assert picture(page) != small

    assert not page.is_visible("#sheets")
    page.emulate_media(media="print")
    assert page.is_visible("#holds")
    assert not page.is_visible("#sheet")
    assert [sheet.locator("section tbody tr").count() for sheet in page.locator("#sheets .page").all()] == [2, 5]


def test_a_flight_shows_its_decks_and_prints_as_a_loading_instruction(command, examples, open_page):
    flight = (examples / "two-stop-flight.csv", "--aircraft", "md-11f", "--legs", "64t,25t")
    command("solve", *flight, "--starts", 2, "-o", "plan.json", "--report", "flight.html")
    plan = json.loads((command.folder / "plan.json").read_text())
    page = open_page("flight.html")
    assert "planning aid" in page.inner_text("#instruction")
    for leg, deck in enumerate(page.locator(".deck").all()):
        aboard = sorted(load["positions"][leg] for load in plan["loads"] if len(load["positions"]) > leg)
        assert sorted(deck.locator(".uld text:first-of-type").all_text_contents()) == aboard
        boxes = [tile.bounding_box() for tile in deck.locator("g rect").all()]
        assert not any(overlap(one, other) for one, other in itertools.combinations(boxes, 2))
    assert page.locator(".deck").count() == page.locator("#envelope .burn").count() == 2
    *parts, total = (float(text.replace(",", "")) for text in page.locator("#cost td.number").all_inner_texts())
    assert sum(parts) == pytest.approx(total) == pytest.approx(plan["cost"], abs=0.01)
    assert "GL + GR" in page.inner_text("#aircraft-limits")

    first = picture(page)
    number, load = len(plan["loads"]), plan["loads"][-1]
    page.locator(".uld", has=page.get_by_text(f"ULD {number}", exact=True)).first.click()
    assert page.inner_text("#chosen").startswith(f"ULD {number}. {load['hold']} on {load['positions'][0]}")
    assert picture(page) != first

    page.emulate_media(media="print")
    assert page.locator("#sheets .page").count() == number
    assert page.locator("#instruction").bounding_box()["y"] < page.locator("#sheets").bounding_box()["y"]


def overlap(one, other):
    return all(
        min(one[axis] + one[size], other[axis] + other[size]) - max(one[axis], other[axis]) > 1
        for axis, size in (("x", "width"), ("y", "height"))
    )


def test_the_ids_of_positions_stay_text_and_moves_are_listed(command, open_page):
    text = (command.root / "tests/cases/shipments/small-flight.json").read_text()
    problem = json.loads(text.replace('"CD"', json.dumps(HOSTILE)))
    problem["aircraft"]["positions"][0]["blocked_by"] = [HOSTILE]
    command("solve", command.write("p.json", problem), "--starts", 2, "--report", "r.html")
    page = open_page("r.html")
    assert f"Move {HOSTILE} out and back" in page.inner_text("#instruction")
    assert page.locator(".handled").count() == 1
    assert page.locator("#instruction b, #holds b").count() == 0


def test_a_truck_shows_its_axles_and_marks_its_gaps(command, open_page):
    axles = [
        {"id": HOSTILE, "at": 0, "empty": 900, "max_mass": 2000},
        {"id": "rear", "at": 4, "empty": 500, "max_mass": 3000},
    ]
    items = [
        {"id": f"for {stop}", "size": [1, 1.9, 2], "mass": 400, "rotation": "none", "stop": stop} for stop in (1, 2)
    ]
    problem = command.write("truck.json", {"hold": {"size": [5, 2, 2], "axles": axles}, "items": items})
    command("solve", problem, "--starts", 2, "--stow", "front", "--report", "report.html")
    page = open_page("report.html")
    rows = [row.split("\t") for row in page.locator(".axles tbody tr").all_inner_texts()]
    assert [row[:5] for row in rows[::2]] == [
        ["at the start", HOSTILE, "1,500", "2,000", "500"],
        ["after stop 1", HOSTILE, "1,250", "2,000", "750"],
    ]
    assert "3 m, over 15 cm along the hold, and to 0.1 m across it" in page.inner_text(".gaps")
    assert page.locator(".gaps tbody tr").first.inner_text().split("\t") == [
        "along",
        "2",
        "5",
        "3",
        "2",
        "3 m, over 15 cm",
    ]


def test_round_pieces_are_drawn_round_and_those_that_lie_get_chocks(command, open_page):
    rows = "Name,Qty,Length (mm),Height (mm),Diameter (mm)\nDrum,1,,880,585\nPipe,2,5000,,219\n"
    command("solve", command.write("round.csv", rows), "--hold", "iso-20", "--starts", 2, "--report", "report.html")
    page = open_page("report.html")
    sheet = page.inner_text("#sheet")
    assert sheet.count("lies lengthwise: chock both sides") == 2
    assert "Ø 585 × 880" in sheet
    is_drawn = """([along, across]) => {
        const load = new Load(data.problem, data.plans[0]), drum = load.pieces.find(piece => piece.item.id === 'Drum');
        const top = [drum.low[0] + along * 585, drum.low[1] + across * 585, drum.high[2] + 1];
        return distanceAlong(new THREE.Ray(new THREE.Vector3(...top), new THREE.Vector3(0, 0, -1)), drum) < 2;
    }"""
    assert page.evaluate(is_drawn, [0.5, 0.04])
    assert not page.evaluate(is_drawn, [0.1, 0.1])


@pytest.mark.parametrize("dims", [1, 2, 3, 4])
def test_balls_are_drawn_in_any_dimension(command, open_page, dims):
    items = [{"id": "ball", "shape": "ball", "size": [1] * dims, "count": 3}]
    problem = command.write("balls.json", {"model": "asymmetric", "hold": {"size": [4] * dims}, "items": items})
    command("solve", problem, "--starts", 2, "--report", "report.html")
    page = open_page("report.html")
    full = picture(page)
    page.press("#order", "ArrowLeft")
    assert picture(page) != full


@pytest.mark.parametrize(("door", "distances"), [("max_x", ["1", "0.5", "0"]), ("min_x", ["7", "1.5", "0"])])
def test_loading_steps_measure_from_the_walls_as_seen_from_the_door(command, open_page, door, distances):
    hold = {"size": [10, 3, 3], "door": {"width": 3, "height": 3, "at": door}}
    item = {"id": HOSTILE, "size": [2, 1, 1], "fixed": [2, 1, 0.5], "pinned": True}
    problem = command.write("p.json", {"format": 3, "hold": hold, "items": [item]})
    command("solve", problem, "--starts", 1, "--report", "report.html")
    page = open_page("report.html")
    page.emulate_media(media="print")
    page.wait_for_selector(".step canvas")
    assert page.locator(".step td").all_inner_texts()[:5] == ["1", HOSTILE, *distances]


@pytest.mark.parametrize("paper", ["A4", "Letter"])
def test_a_long_load_prints_whole_with_several_steps_on_a_page(command, open_page, paper):
    problem = {"hold": {"size": [10, 6, 6]}, "items": [{"id": "box", "size": [1, 1, 1], "count": 320}]}
    command("solve", command.write("p.json", problem), "--starts", 1, "--report", "report.html")
    page = open_page("report.html")
    pages = len(re.findall(rb"/Type /Page\b", page.pdf(format=paper)))
    assert page.locator(".step tbody td:first-child").all_text_contents() == [str(n + 1) for n in range(320)]
    assert page.locator(".step canvas").count() == 54
    assert 54 / 6 < pages < 54 / 4 + 12
