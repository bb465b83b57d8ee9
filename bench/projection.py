"""A model of an RTX 4090, which turns the interpreter's counts into time. docs/gpu.md explains its assumptions."""

from dataclasses import dataclass

from harness import Json

MULTIPROCESSORS = 128
SCHEDULERS = 4  # In a multiprocessor. Each issues at most one instruction in a cycle.
REGISTERS = 65_536  # In a multiprocessor.
CLOCK = 2.5e9
FP64_CYCLES = 16  # That an FP64 instruction of a warp takes of its whole multiprocessor.
PACES = (6, 12)  # Cycles from one instruction of a lone warp to its next: the estimate, and twice as many.
LOOPS = 8  # That a device has, each with one batch in flight.
LAUNCH_SECONDS = 100e-6  # For the copies and waits of a batch.
PACKING_SECONDS = 0.5e-6  # For packing a job into the buffers, and unpacking its result.
LANES = 16 * MULTIPROCESSORS


def warps_at(registers: int) -> int:
    """On a multiprocessor. A thread gets its registers in eights, and each scheduler has its own."""
    return SCHEDULERS * (REGISTERS // SCHEDULERS // (32 * 8 * -(-registers // 8)))


def busy_share(customers: int, service: float, absence: float) -> float:
    """Of one server, whose customers are away for some time between their turns. This is mean value analysis."""
    queue = throughput = 0.0
    for count in range(1, customers + 1):
        stay = service * (1 + queue)
        throughput = count / (absence + stay)
        queue = throughput * stay
    return throughput * service


def issued(kernel: Json) -> int:
    """The assembler folds moves and changes of width into other instructions."""
    return int(kernel["instructions"] - kernel["kinds"]["move"])


def seconds_when_full(kernel: Json, warps: int, pace: float) -> float:
    """For all that a kernel has done, with so many warps on every multiprocessor."""
    schedulers = min(SCHEDULERS, warps)
    instructions_in_a_cycle = schedulers * busy_share(warps // schedulers, 1, pace - 1)
    cycles = issued(kernel) / instructions_in_a_cycle + FP64_CYCLES * int(kernel["kinds"]["fp64"])
    return cycles / MULTIPROCESSORS / CLOCK


def job_seconds(result: Json) -> float:
    return float(sum(batch["seconds"] for batch in result["batches"]))


def jobs_in_a_batch(result: Json) -> float:
    """Weighted by their time."""
    return float(sum(batch["jobs"] * batch["seconds"] for batch in result["batches"]) / job_seconds(result))


def share_in_full_batches(result: Json) -> float:
    """Of the jobs' time. Four such batches fill the device, which leaves four loops free to work on the host."""
    return float(
        sum(batch["seconds"] for batch in result["batches"] if 4 * batch["jobs"] >= LANES) / job_seconds(result)
    )


@dataclass
class Cores:
    """How many cores do as many jobs as the device."""

    when_full: float
    with_host: float


@dataclass
class Speed:
    """The speed of the device on one kind of job."""

    cores: float  # That do as many jobs as the full device.
    slowdown: float  # Of a lone warp, against a core.


def speed_on(sample: Json, kernel: Json, warps: int, pace: float) -> Speed:
    seconds = sample["seconds"]
    return Speed(seconds / seconds_when_full(kernel, warps, pace), issued(kernel) * pace / CLOCK / seconds)


def cores_of(result: Json, speeds: dict[str, Speed]) -> Cores:
    """From the output of `trimpack_bench_counts sample`. A kind of job with no speed runs like constructions."""
    busy = absence = 0.0
    for batch in result["batches"]:
        speed = speeds.get(batch["kind"], speeds["construction"])
        when_full = batch["seconds"] / speed.cores
        busy += when_full
        # A loop waits for the longest job of its batch, while other loops can use the rest of the device.
        absence += max(batch["longest"] * speed.slowdown - when_full, 0)
        absence += LAUNCH_SECONDS + PACKING_SECONDS * batch["jobs"]
    seconds = job_seconds(result)
    absence += seconds * (1 / result["plan"]["search"]["kernel_share"] - 1)
    return Cores(seconds / busy, seconds / busy * busy_share(LOOPS, busy, absence))
