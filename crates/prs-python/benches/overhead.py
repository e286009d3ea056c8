"""What a call on packed bytes costs in Python, over the same call in Rust.

Run it in a checkout, with a release build of the package. The two sides take turns, each keeps its
best time, and their answers are compared.
"""

import hashlib
import subprocess
import tempfile
import time
from fractions import Fraction
from pathlib import Path

import pseudorandomness as prs

TURNS = 5
SECONDS_OF_TURN = 0.5

# The job, the bits of a stream, and the number of streams.
CASES = [
    ("nist", 10**6, 100),
    ("nist", 10**6, 1),
    ("nist", 10**4, 1000),
    ("nist", 10**4, 1),
    ("W", 10**6, 1),
    ("C2", 10**5, 1),
    ("C3", 5000, 1),
    ("N3", 10**7, 1),
    ("L", 10**6, 1),
    ("W", 1000, 1),
    ("refute", 2**22, 1),
]


def in_python(job: str, data: bytes, length: int, rounds: int) -> tuple[float, float]:
    best = float("inf")
    answer: float | Fraction | None = None
    for _ in range(rounds):
        start = time.perf_counter()
        if job == "nist":
            answer = prs.nist(data, length=length).p_value
        elif job == "refute":
            answer = prs.refute(data, budget="work=10^12").refuted
        else:
            answer = prs.measure(data, job).value
        best = min(best, time.perf_counter() - start)
    assert answer is not None
    return best, float(answer)


def in_rust(job: str, path: Path, length: int, rounds: int) -> tuple[float, float]:
    cargo = ["cargo", "bench", "--quiet", "--package=prs-bench", "--bench=calls", "--"]
    arguments = [job, str(path), str(length), str(rounds)]
    output = subprocess.check_output(cargo + arguments, cwd=Path(__file__).parent, text=True)
    seconds, answer = output.split()
    return float(seconds), float(Fraction(answer))


def compare(job: str, length: int, streams: int, path: Path) -> None:
    data = hashlib.shake_128(b"overhead").digest(length * streams // 8)
    path.write_bytes(data)
    first, _ = in_python(job, data, length, 1)
    rounds = max(2, round(SECONDS_OF_TURN / first))
    of_rust, of_python = [], []
    for _ in range(TURNS):
        of_rust.append(in_rust(job, path, length, rounds))
        of_python.append(in_python(job, data, length, rounds))
    assert len({answer for _, answer in of_rust + of_python}) == 1
    rust, python = min(of_rust)[0], min(of_python)[0]
    name = f"{job}, {streams} x {length}"
    print(f"{name:<24}{1000 * rust:>12.3f}{1000 * python:>12.3f}{python / rust:>8.2f}")


def main() -> None:
    print(f"{'':<24}{'Rust, ms':>12}{'Python, ms':>12}{'ratio':>8}")
    with tempfile.TemporaryDirectory() as directory:
        for case in CASES:
            compare(*case, Path(directory, "bits"))


if __name__ == "__main__":
    main()
