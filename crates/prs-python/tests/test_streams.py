import gzip
import io
import pickle
import random
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

import pseudorandomness as prs

WORK = "work=10^11"


class Lehmer(random.Random):
    """It replaces only random(), as the documentation of the module suggests."""

    state = 1

    def random(self):
        self.state = self.state * 6364136223846793005 % 2**64
        return (self.state >> 11) / 2**53


@pytest.mark.parametrize(
    ("generator", "data"),
    [
        (random.Random(1), random.Random(1).randbytes(10**5)),
        (np.random.default_rng(1), np.random.default_rng(1).bytes(10**5)),
        (np.random.PCG64(1), np.random.PCG64(1).random_raw(12500).astype("<u8").tobytes()),
        (np.random.RandomState(1), np.random.RandomState(1).bytes(10**5)),
    ],
    ids=["Random", "Generator", "BitGenerator", "RandomState"],
)
def test_a_generator_gives_its_bytes(generator, data):
    assert prs.read(generator, length=8 * 10**5) == prs.Sequence(data)


def test_generators_are_refuted_or_stand():
    for twister in (random.Random(1), np.random.MT19937(1)):
        assert prs.refute(twister, length=2**22, budget=None).refuted
    assert prs.refute(np.random.default_rng(1), budget=WORK).verdict == "not-refuted"
    same = prs.refute([random.Random(1), random.Random(1)], across=True, length=10**4, budget=WORK)
    assert same.refuted


def test_floats_give_their_places():
    floats = np.random.default_rng(1).random(10**4)
    words = prs.read((floats * 2**20).astype(int), word_bits=20)
    assert prs.read(floats, fraction_bits=20) == words
    assert prs.read(np.random.default_rng(1), fraction_bits=20, length=len(words)) == words

    own = Lehmer()
    expected = prs.read([own.random() for _ in range(1000)], fraction_bits=32)
    assert prs.read(Lehmer(), length=32_000) == expected


def test_nist_takes_so_many_streams_of_a_generator():
    assert prs.nist(random.Random(1), tests="Frequency").streams == 100
    assert prs.nist(random.Random(1), length=1000).streams == 1
    of_bytes = prs.nist(random.Random(1).randbytes(2500), length=1000)
    assert prs.nist(random.Random(1), length=1000, streams=20).rows == of_bytes.rows
    with pytest.raises(ValueError, match="for a generator, streams"):
        prs.nist(random.Random(1), streams="all")


def test_an_open_file_is_read_from_its_position_and_left_open(noise, tmp_path):
    path = tmp_path / "data.gz"
    path.write_bytes(gzip.compress(b"head" + noise(5000)))
    with gzip.open(path) as file:
        file.read(4)
        assert prs.nist(file, length=10**4).rows == prs.nist(noise(5000), length=10**4).rows
        assert not file.closed
    assert prs.refute(io.BytesIO(b"0 1 " * 500)).refuted


def test_bad_streams_are_refused_with_the_cause():
    class Broken(io.RawIOBase):
        def read(self, size):
            raise ZeroDivisionError("unplugged")

    for call, error, phrase in [
        (lambda: prs.nist(io.StringIO("0101")), ValueError, "open as text"),
        (lambda: prs.refute(io.BytesIO()), ValueError, "the open file"),
        (lambda: prs.refute(Broken()), ZeroDivisionError, "unplugged"),
        (lambda: prs.refute(io.BytesIO(b"a\nb\n"), across=True), ValueError, "a list of sources"),
        (lambda: prs.refute(random.Random(1), word_bits=8), ValueError, "does not apply"),
        (lambda: prs.read(random.Random(1)), ValueError, "give a length"),
        (lambda: prs.measure(random.Random(1), "W"), ValueError, r"read\(source"),
    ]:
        with pytest.raises(error, match=phrase):
            call()


def test_flaws_have_sizes_and_a_tolerance_covers_them(noise):
    words, coins = np.frombuffer(noise(2**18), "<u4").reshape(2, -1)
    data = (words | (coins % 5 == 0).astype("<u4") << 5).tobytes()
    result = pickle.loads(pickle.dumps(prs.refute(data, budget=WORK)))
    (flaw,) = result.flaws
    assert flaw.size.lower < 0.6 < flaw.size.upper
    assert (flaw.stretches, result.verdict) == ((range(2**20),), "refuted")
    assert "bit 5 is 1 in" in str(result)
    assert prs.refute(data, budget=WORK, tolerance=0.15).verdict == "tolerated"
    assert 0 < prs.refute(noise(2**17), budget=WORK).ruled_out.bias < 0.005


def test_failing_streams_keep_their_numbers_on_an_executor(noise):
    data = noise(1250 * 17) + bytes(1250) + noise(2500, b"other")
    with ThreadPoolExecutor(2) as executor:
        result = prs.nist(data, length=10**4, executor=executor)
    assert result.failing_streams == [range(17, 18)]
    assert "<1e-300" in repr(result)
