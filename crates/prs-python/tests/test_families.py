import pickle

import numpy as np
import pytest

import pseudorandomness as prs

WORK = "work=10^12"


@pytest.fixture
def streams(noise):
    """Bit 4 of each word is the same in streams 2 and 5, which differ in length."""
    words = list(np.frombuffer(noise(8 * 4096), ">u4").reshape(8, -1).copy())
    words[5] = (words[5] & ~np.uint32(1 << 27) | words[2] & np.uint32(1 << 27))[:900]
    return [stream.astype(">u4").tobytes() for stream in words]


def test_a_shared_bit_is_named_saved_and_checked(streams, noise):
    result = prs.refute(streams, across=True, budget=WORK)
    finding = result.findings[0]
    assert finding.layout == prs.Layout("xor", members=(2, 5))
    assert "bit 4 of each word is equal in stream 2 and stream 5" in finding.explanation
    summed = bytes(a ^ b for a, b in zip(streams[2], streams[5], strict=False))
    assert finding.witness.evaluate(summed) == finding.sum
    assert pickle.loads(pickle.dumps(result)).findings == result.findings

    again = prs.refute(streams, across=True, witnesses=result.findings)
    assert (again.findings, again.closest) == (result.findings, None)
    assert not prs.refute(streams[1:], across=True, witnesses=[finding]).refuted
    with pytest.raises(ValueError, match="across=True"):
        prs.refute(noise(4096), witnesses=[finding])
    with pytest.raises(ValueError, match="a Finding with a layout"):
        prs.refute(streams, across=True, witnesses=[finding.witness])
    with pytest.raises(ValueError, match="at least 2"):
        prs.refute(streams[:1], across=True)


def test_a_known_flaw_can_be_set_aside(streams, noise):
    data = bytes(byte | 1 for byte in noise(4000))
    assert prs.refute(data, budget="work=10^10").refuted
    assert not prs.refute(data, budget="work=10^10", without_bits=([0], 8)).refuted
    assert not prs.refute(streams, across=True, budget="work=10^11", without_bits=([3], 32)).refuted
    with pytest.raises(ValueError, match="some, and not all"):
        prs.refute(data, without_bits=(range(8), 8))


def test_a_family_is_certified_and_checked():
    family = [prs.legendre(f"x^2 + {i}", 1009) for i in range(1, 9)]
    certificate, report = prs.certify_family(family), prs.check_family(family)
    bound = certificate.bounds["weil-phi2"].guarantee
    assert (certificate.members, certificate.length) == (8, 1009)
    assert report.measures["Phi2"].value == prs.measure_family(family).value <= bound < 1009
    assert [check.verdict for check in report.theorems.values()] == ["holds", "holds"]
    assert prs.certify_all_irreducible(2, 1009).members == 504
    for members in ([family[0], prs.inverse("x^2 + 1", 1009)], [prs.Sequence([1, 0, 1])] * 2):
        with pytest.raises(ValueError, match="all Legendre or all inverse"):
            prs.certify_family(members)


def test_the_correlations_of_a_code_set_have_witnesses():
    codes = [prs.legendre(f"x^3 + {i}x + 1", 1009) for i in range(1, 9)]
    found = prs.measure_family(codes, ["even-correlation", "odd-correlation", "Phi2"])
    assert (found["even-correlation"].value, found["odd-correlation"].value) == (117, 143)
    witness = found["even-correlation"].witness
    first, second = (np.asarray(codes[member], int) for member in witness.members)
    assert abs(first @ np.roll(second, -witness.lag)) == 117
    assert found["Phi2"].typical.low < found["Phi2"].typical.high
