import json
import re
import subprocess


def bench(command, *arguments):
    words = [command.root / "build/trimpack_bench", *map(str, arguments)]
    return subprocess.run(words, capture_output=True, text=True)


def test_every_parameter_can_be_set_by_name_and_has_a_reason(command):
    listed = json.loads(bench(command, "parameters", "beam.widening=1.25").stdout)
    assert listed["beam.widening"] == 1.25
    headers = "".join(path.read_text() for path in (command.root / "src/search/tuning").glob("*.hpp"))
    declared = re.findall(r"^(.*)\n  [\w:]+ (\w+) = .*;$", headers, re.MULTILINE)
    assert {name for _, name in declared} == {name.split(".")[1] for name in listed}
    assert [name for above, name in declared if not above.startswith("  ///")] == []


def test_a_parameter_changes_the_search_and_a_wrong_name_is_refused(command):
    def jobs(*settings):
        done = bench(
            command, "lanes", command.root / "tests/cases/standing/mixed-densities.json", 4, 0.05, 1, *settings
        )
        return json.loads(done.stdout)["search"]["jobs"]

    assert jobs() == jobs("ruin.branches=3") != jobs("shares.beam_filling=0", "shares.beam_compacting=0")
    assert "beam.width=2: this is not NAME=VALUE" in bench(command, "parameters", "beam.width=2").stderr
