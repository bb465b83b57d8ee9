import subprocess


def test_the_example_builds_against_the_installed_package(command, examples):
    def run(*arguments):
        return subprocess.run(arguments, cwd=command.folder, check=True, stdout=subprocess.PIPE, text=True).stdout

    prefix = command.folder / "prefix"
    run("cmake", "--install", command.root / "build", "--prefix", prefix)
    run("cmake", "-S", examples / "cpp", "-B", "example", f"-DCMAKE_PREFIX_PATH={prefix}")
    run("cmake", "--build", "example")
    assert run("example/pack").count(" at ") == 12
    assert "iso-40hc" in run(prefix / "bin/trimpack", "holds")
    assert (prefix / "share/trimpack/holds/ake.json").is_file()
