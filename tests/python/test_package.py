import json
import os
import shutil
import signal
import subprocess
import sys
import threading

import numpy as np
import pandas as pd
import pytest
import trimpack

CUBES = {"hold": {"size": [4, 1, 1]}, "items": [{"id": "cube", "size": np.ones(3), "mass": 4, "count": 2}]}


def test_a_path_a_dict_and_rows_give_the_commands_plan(command, examples):
    path = examples / "relief-flight.csv"
    expected = command.json("solve", path, "--hold", "c-130", "--starts", 2, "--support", 0.9, "-o", "-")["placements"]
    frame = pd.read_csv(path)
    problem = command.json("convert", path, "--hold", "c-130")
    for source in (path, str(path), problem, frame, frame.set_index("id"), frame.to_dict("records")):
        assert trimpack.solve(source, hold="c-130", starts=2, support=0.9).to_dict()["placements"] == expected


def test_flags_take_python_values():
    rows = [["id", "size", "mass", "max top load"], ["a", (1, 1, 1.125), 5, None]]
    plan = trimpack.solve(
        rows,
        hold=(6, 2, 2),
        length_unit="m",
        mass_unit="kg",
        starts=2,
        target=(2, None, None),
        zone=[(4, 5, 0), (5, 6, 1)],
        door=(2, 2),
    )
    assert plan.centers[0, 0] == pytest.approx(2)
    assert plan.sizes.tolist() == [[1, 1, 1.125]]
    assert len(plan.problem["hold"]["zones"]) == 2


def test_the_plan_has_arrays_a_table_of_optima_and_a_view(examples, tmp_path):
    plan = trimpack.solve(examples / "five-boxes.json", strategy="multistart", starts=200, keep=2)
    assert plan.centers.shape == plan.sizes.shape == (5, 3)
    assert plan.center_of_gravity == pytest.approx(plan.centers.mean(axis=0))
    optima = pd.DataFrame(plan.optima)
    assert optima["hits"].sum() == plan.stats["converged"]
    assert optima["objective"][0] == plan.objective <= plan.runners_up[0].objective
    assert plan._repr_html_().startswith("<iframe")
    assert "5 of 5 pieces" in repr(plan)
    for name in ("plan.json", "plan.csv", "plan.html"):
        plan.save(tmp_path / name)
    assert json.loads((tmp_path / "plan.json").read_text()) == plan.to_dict()
    assert (tmp_path / "plan.html").read_text().startswith("<!doctype html>")


def test_bad_input_raises_the_commands_message(command):
    path = command.folder / command.write("bad.csv", "id,size (cm)\na,1x-2x3\n")
    with pytest.raises(ValueError, match="line 2") as raised:
        trimpack.solve(path, hold="ake")
    assert command("solve", path, "--hold", "ake", status=2).stderr == f"trimpack: {raised.value}\n"
    with pytest.raises(ValueError, match="colour"):
        trimpack.solve(CUBES, colour="red")
    with pytest.warns(UserWarning, match="Owner"):
        trimpack.solve([{"size (m)": "1x1x1", "kg": 1, "Owner": "me"}], hold="ake", starts=1)


def test_the_callback_sees_progress_and_can_stop_or_raise(examples):
    assert trimpack.solve(examples / "crates30.json", time=600, progress=lambda now: now.placed == 0).complete
    with pytest.raises(ZeroDivisionError):
        trimpack.solve(examples / "crates30.json", time=600, progress=lambda now: 1 / 0)


def test_other_threads_run_meanwhile_and_ctrl_c_is_honoured(examples, request):
    # A shell starts its background jobs with the signal ignored.
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    request.addfinalizer(lambda: signal.signal(signal.SIGINT, before))
    # The timer's thread needs the GIL to send the signal, and nothing else ends this search.
    threading.Timer(0.3, os.kill, (os.getpid(), signal.SIGINT)).start()
    with pytest.raises(KeyboardInterrupt):
        trimpack.solve(examples / "crates30.json", time=120)


def test_the_package_carries_the_command(command):
    done = subprocess.run(
        [sys.executable, "-m", "trimpack", "--version"],
        cwd=command.root / "build/python",
        capture_output=True,
        text=True,
    )
    assert done.stdout == f"trimpack {trimpack.__version__}\n"


def test_rows_and_columns_can_be_left_out():
    rows = [["id", "size (m)", "Nestable"], ["a", "1x1x1", "yes"], ["b", None, "no"]]
    with pytest.raises(ValueError, match="looks like a rule"):
        trimpack.solve(rows, hold="2x2x2", starts=1)
    with pytest.warns(UserWarning, match='line 3 "b"'):
        plan = trimpack.solve(rows, hold="2x2x2", starts=1, ignore_column="Nestable", skip_incomplete=True)
    assert any('line 3 "b"' in warning for warning in plan.warnings)


def test_rows_and_flags_give_the_rules_of_orders():
    rows = [
        {"id": "fish", "size (m)": [1, 1, 1], "count": 2, "holds": ["3x1x1"], "group": "cold", "fragile": True},
        {"id": "tins", "size (m)": [1, 1, 1], "count": 4, "max_per_hold": 3, "max_layers": 2, "stack_class": "tins"},
    ]
    plan = trimpack.solve(rows, holds="3x1x1,2x1x2", groups="together", even_mass=True, starts=8)
    assert [len(load.ids) for load in plan.loads] == [3, 3]
    assert [(load.hold, load.ids.count("fish")) for load in plan.loads if "fish" in load.ids] == [("3x1x1", 2)]


def test_rows_without_a_header_take_their_columns_by_letter_or_number():
    flags = {"header_row": "none", "columns": {"id": "A", "size": 2, "mass": 3}, "length_unit": "m", "mass_unit": "kg"}
    plan = trimpack.solve([["a", "1x1x1", 5], ["b", "1x1x1", 6]], hold="2x2x2", starts=1, **flags)
    assert sorted(piece["id"] for piece in plan.to_dict()["placements"]) == ["a", "b"]


def test_a_shipment_has_its_cost_and_its_loads():
    rows = [{"id": "a", "size (m)": (1, 1, 1), "count": 7, "codes": ["DRY", "FOOD"]}]
    plan = trimpack.solve(rows, holds=[("2x1x1m", 1, 3), ("5x1x1m", None, 5)], starts=3)
    assert plan.cost == plan.objective == 8
    assert [(load.hold, load.centers.shape) for load in plan.loads] == [("2x1x1m", (2, 3)), ("5x1x1m", (5, 3))]
    assert plan.loads[1].center_of_gravity[0] == pytest.approx(2.5)
    assert len(plan.ids) == 7
    assert plan.problem["items"][0]["codes"] == ["DRY", "FOOD"]
    assert "1 × 2x1x1m, 1 × 5x1x1m" in repr(plan)
    assert len(trimpack.solve(rows, holds="2x1x1m", starts=1).loads) == 4


def test_a_flight_has_positions(examples):
    plan = trimpack.solve(examples / "two-stop-flight.csv", aircraft="md-11f", legs=[("64t", 3310), 25000], starts=1)
    assert [leg["fuel"]["arm"] for leg in plan.problem["aircraft"]["legs"]] == [3310, 3300]
    assert {len(load.positions) for load in plan.loads} == {1, 2}


def test_a_store_that_vanishes_does_not_take_the_plan(examples, tmp_path):
    def remove_the_folder(progress):
        shutil.rmtree(tmp_path)
        return False

    with pytest.warns(UserWarning, match="moved or deleted"):
        plan = trimpack.solve(
            examples / "crates30.json", time=600, store=tmp_path / "run.db", progress=remove_the_folder
        )
    assert plan.complete
    assert "srcdoc" in plan._repr_html_()
    with pytest.raises(RuntimeError, match="no statistics"):
        plan.optima  # noqa: B018


def test_stores_give_the_commands_statistics_and_their_best_plans_that_differ(command, examples):
    stores = [command.folder / f"{seed}.db" for seed in (1, 2)]
    for seed, store in enumerate(stores):
        plan = trimpack.solve(examples / "crates30.json", strategy="multistart", starts=60, seed=seed, store=store)
    assert trimpack.stats(stores[1]) == plan.stats == command.json("stats", stores[1], "--json", "--top", 60)
    assert trimpack.compare(*stores) == command.json("compare", *stores, "--json")
    objectives = [family["objective"] for family in plan.stats["landscape"]["families"][:3]]
    assert [other.objective for other in plan.alternatives(3)] == pytest.approx(objectives)
    assert [other.objective for other in trimpack.alternatives(stores[1], 3)] == pytest.approx(objectives)
    with pytest.raises(ValueError, match="two or more"):
        trimpack.compare(stores[0])
