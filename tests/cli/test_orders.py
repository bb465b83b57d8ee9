import pytest


@pytest.fixture
def orders(command):
    rows = "".join(
        f"{name},100x100x100,{mass},2,{name} order\n" for name, mass in zip("abc", (10, 20, 60), strict=True)
    )
    return command.write("orders.csv", "id,size (cm),mass (kg),count,group\n" + rows)


def test_the_summary_tells_what_keeping_groups_together_costs(command, orders):
    flags = ("--holds", "3x1x1m::100", "--starts", 12)
    assert "would cost 300, which is 100 more" in command("solve", orders, *flags).stdout
    summary = command("solve", orders, *flags, "--groups", "together", "-o", "plan.json").stdout
    assert "split 0 times\n" in summary
    command("verify", orders, "plan.json", *flags[:2], "--groups", "together")


def test_even_mass_is_a_flag_without_a_value(command, orders):
    problem = command.json("convert", "--even-mass", orders, "--holds", "3x1x1m")
    assert (problem["format"], problem["even_mass"]) == (3, True)
    summary = command("solve", orders, "--holds", "3x1x1m", "--even-mass", "--starts", 12).stdout
    assert "from 80 to 100 kg" in summary


def test_a_group_that_fits_no_hold_is_named_and_the_rest_is_planned(command, orders):
    flags = ("--holds", "3x1x1m", "--max-mass", 100, "--groups", "together", "--starts", 2)
    summary = command("solve", orders, *flags, status=3).stdout
    assert "4 of 6 pieces" in summary
    assert "group c order (c) must stay in one hold, and it fits no type of hold: it weighs 120 kg" in summary
