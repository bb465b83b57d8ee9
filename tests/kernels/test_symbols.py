"""Code that runs on any processor must never be linked to a function with wide instructions."""

import platform
import re
import subprocess

import pytest


def output_of(*words):
    return subprocess.run(words, check=True, capture_output=True, text=True).stdout


@pytest.mark.skipif(platform.machine() != "x86_64", reason="only x86 has kernels with wide instructions")
def test_objects_with_wide_instructions_show_only_their_entry_points(command):
    members = output_of("ar", "t", command.root / "build/src/libtrimpack_core.a").split()
    output_of("ar", "x", "--output", command.folder, command.root / "build/src/libtrimpack_core.a")
    assert len(members) == len(set(members))
    visible = []
    for member in (command.folder / name for name in members):
        if re.search(r"\t(v[a-z]\w+ .*%[xyz]mm|shlx|pdep)", output_of("objdump", "-d", "--no-show-raw-insn", member)):
            symbols = output_of("nm", "--extern-only", "--defined-only", "--demangle", member)
            visible += re.findall(r"^\w+ [TW] (.*)$", symbols, re.MULTILINE)
    assert sorted(re.search(r"kernels::([\w:<>]+)\(", symbol)[1] for symbol in visible) == [
        "WideQp::solve",
        *(f"{kernel}_on_core<{width}>" for kernel in ("build", "jostle", "squeeze") for width in (16, 8)),
    ]
