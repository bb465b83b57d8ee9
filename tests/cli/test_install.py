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
    assert (prefix / "share/trimpack/aircraft/md-11f.json").is_file()
    licences = prefix / "share/doc/trimpack/licenses"
    assert "CC BY 4.0" in (licences / "NOTICE.md").read_text()
    assert "MPL" in (licences / "libeigen3-dev/copyright").read_text()


def test_libraries_that_cannot_be_fetched_are_all_named(command):
    command.write("fmt.archive", "a proxy's page of apology")
    options = ("-DTRIMPACK_SYSTEM_LIBRARIES=OFF", f"-DTRIMPACK_MIRROR={command.folder}")
    done = subprocess.run(
        ["cmake", "-S", command.root, "-B", command.folder / "build", *options], capture_output=True, text=True
    )
    assert done.returncode == 1
    assert done.stderr.count("CMake Error") == 1
    assert "fmt.archive: it is no archive" in done.stderr
    advice = done.stderr.split("apt-get install")[1].splitlines()[0].split()
    assert {"libeigen3-dev", "libfmt-dev", "libsqlite3-dev", "libzip-dev", "libjs-three"} <= set(advice)
    assert all(package in (command.root / "scripts/common.sh").read_text() for package in advice)
