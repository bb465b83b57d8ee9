import json
import random
import shlex

import pytest

CRATES = {"hold": {"size": [6, 2, 2]}, "items": [{"id": "crate", "size": [2, 1, 1], "mass": 10, "count": 4}]}


def verified(command, problem, plan):
    command("verify", command.write("problem.json", problem), command.write("plan.json", plan))
    return plan


def test_a_job_gives_the_plan_of_the_command(server, command, examples):
    problem = json.loads((examples / "freighter.json").read_text())
    state = server.wait(server.submit(problem, starts=4, seed=3))
    expected = command.json("solve", examples / "freighter.json", "--starts", 4, "--seed", 3, "-o", "-")
    assert (state["state"], state["plan"]["placements"]) == ("done", expected["placements"])


def test_a_bad_problem_gets_the_message_of_the_command(server, command):
    problem = CRATES | {"items": [{"id": "crate", "size": [2, -1, 1]}]}
    error = server.ask("POST", "/api/jobs", {"problem": problem}, 400)["error"]
    assert error.removeprefix("problem: ") in command("solve", command.write("p.json", problem), status=2).stderr


def test_a_stopped_job_keeps_its_best_plan_and_can_go_on(server, command, examples):
    problem = json.loads((examples / "freighter.json").read_text())
    job = server.submit(problem, time=200)
    verified(command, problem, server.wait(job, lambda state: state["plan"])["plan"])
    server.ask("POST", f"/api/jobs/{job}/resume", {"time": 1}, 409)
    server.ask("DELETE", f"/api/jobs/{job}")
    stopped = server.wait(job)
    assert stopped["state"] == "done"
    server.ask("POST", f"/api/jobs/{job}/resume", {"time": 200}, 202)
    server.wait(job, lambda state: state["starts"] > stopped["starts"])
    server.ask("DELETE", f"/api/jobs/{job}")
    assert verified(command, problem, server.wait(job)["plan"])["objective"] <= stopped["plan"]["objective"]


def test_a_plan_that_breaks_a_rule_is_not_exported(server):
    plan = server.wait(server.submit(CRATES, starts=2))["plan"]
    plan["placements"][-1]["center"][2] += 5
    checked = server.ask("POST", "/api/check", {"problem": CRATES, "plan": plan, "edited": True})
    assert any("crate" in fault for fault in checked["faults"])
    for form in ("json", "csv", "xlsx", "html"):
        assert (
            "breaks a rule"
            in server.ask("POST", f"/api/export/{form}", {"problem": CRATES, "plan": plan}, 422)["error"]
        )


@pytest.mark.parametrize("seed", range(12))
def test_pinned_pieces_stay_and_the_rest_is_loaded_around_them(server, command, seed):
    draw = random.Random(seed)
    items = [{"id": f"i{n}", "size": [draw.randint(4, 11) for _ in range(3)], "mass": 5, "count": 3} for n in range(5)]
    items[0] |= {"size": [6, 6, 9], "shape": "cylinder"} if seed % 3 == 0 else {"rotation": "any"}
    door = {"width": 24, "height": 24, "at": draw.choice(["min_x", "max_x"])}
    problem = {"format": 3, "hold": {"size": [70, 24, 24], "door": door}, "items": items}
    first = server.wait(server.submit(problem, starts=2, seed=seed))["plan"]
    pinned = draw.sample([piece for piece in first["placements"] if piece["center"][2] == piece["size"][2] / 2], 2)
    second = server.wait(server.submit(problem, pinned, starts=4))
    assert verified(command, problem, second["plan"])["status"] == "complete"
    assert all(piece in second["plan"]["placements"] for piece in pinned)


def test_the_users_plan_is_kept_if_it_loads_more_than_the_search_around_its_pins(server, command):
    """The search puts no box on a drum, but a user may."""
    items = [{"id": "drum", "shape": "cylinder", "size": [2, 2, 1]}, {"id": "box", "size": [1, 1, 1]}]
    problem = {"format": 3, "hold": {"size": [2, 2, 2]}, "items": items}
    drum = {"id": "drum", "center": [1, 1, 0.5], "size": [2, 2, 1], "axis": 2}
    box = {"id": "box", "center": [1, 1, 1.5], "size": [1, 1, 1]}
    alone = server.wait(server.submit(problem, [drum], starts=2))["plan"]
    assert alone["placements"] == [drum]

    edited = alone | {"status": "complete", "placements": [drum, box], "unplaced": []}
    shown = server.ask("POST", "/api/check", {"problem": problem, "plan": edited, "edited": True})["plan"]
    own = {key: shown[key] for key in edited}
    request = {"problem": problem, "options": {"starts": 2}, "pinned": [drum], "plan": own}
    kept = server.wait(server.ask("POST", "/api/jobs", request, 202)["id"])["plan"]
    assert verified(command, problem, kept)["placements"] == [drum, box]

    items[0]["stackable"] = False
    assert server.wait(server.ask("POST", "/api/jobs", request, 202)["id"])["plan"]["placements"] == [drum]


def test_the_lower_bound_around_pins_holds_without_them(server):
    problem = {"hold": {"size": [9, 9, 9]}, "items": [{"id": "post", "size": [1, 1, 8], "rotation": "any"}]}
    best = server.wait(server.submit(problem, starts=2))["plan"]
    standing = {"id": "post", "center": [4.5, 4.5, 4], "size": [1, 1, 8]}
    around = server.wait(server.submit(problem, [standing], starts=2))["plan"]
    assert around["search"]["lower_bound"] <= best["objective"] + 1e-6 < around["objective"]


def test_cargo_goes_behind_a_pinned_piece_but_not_behind_one_that_is_aboard(command):
    last = {"id": "last", "size": [1, 1, 1], "fixed": [2.5, 0.5, 0.5]}
    for is_pinned, order in ((True, ["box", "box", "last"]), (False, ["last"])):
        items = [{"id": "box", "size": [1, 1, 1], "count": 2}, last | {"pinned": is_pinned}]
        problem = command.write("p.json", {"format": 3, "hold": {"size": [3, 1, 1]}, "items": items})
        plan = command.json("solve", problem, "--starts", 2, "-o", "-", status=None)
        assert [piece["id"] for piece in plan["placements"]] == order


def test_the_command_line_keeps_text_as_text(server):
    flags = [["column", "id=$(x) 'y'"], ["skip-incomplete", ""]]
    line = server.ask("POST", "/api/command", {"file": "-a;b.csv", "flags": flags})["line"]
    assert shlex.split(line) == ["trimpack", "solve", "./-a;b.csv", "--column", flags[0][1], "--skip-incomplete"]
