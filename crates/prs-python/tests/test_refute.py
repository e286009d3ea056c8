import numpy as np
import pytest

import pseudorandomness as prs


def test_the_mersenne_twister_falls_and_its_witness_holds_for_another_seed(noise):
    data = np.random.RandomState(1).bytes(2**19)
    result = prs.refute(data, budget=None)
    assert result.refuted

    witness = result.witness
    e = np.asarray(prs.Sequence(data))
    positions = witness.start + witness.step * np.arange(witness.terms)
    assert np.prod([e[positions + lag] for lag in witness.lags], 0).sum() == result.findings[0].sum

    assert prs.refute(np.random.RandomState(2).bytes(2**19), witnesses=result.findings).refuted
    on_noise = prs.refute(noise(2**19), witnesses=[witness])
    assert (on_noise.refuted, on_noise.witness) == (False, None)
    with pytest.raises(ValueError, match="reaches outside the input"):
        prs.refute(noise(99), witnesses=[witness])


def test_a_wave_is_the_sum_that_its_docstring_gives(noise):
    n = np.arange(2**16)
    bits = np.frombuffer(noise(2**16), np.uint8) < 128 + 20 * np.cos(0.7345 * n)
    finding = prs.refute(bits, budget="work=10^12").findings[0]
    wave = finding.witness
    weights = np.cos(2 * np.pi * wave.frequency * n[: wave.terms] + wave.phase)
    total = (2 * bits[wave.start :][: wave.terms] - 1) @ weights
    assert (finding.kind, finding.sum) == ("wave", pytest.approx(total, abs=1e-6))
    assert wave.evaluate(bits) == finding.sum


def test_good_data_is_not_refuted(noise):
    result = prs.refute(noise(2**14), budget="work=10^11")
    assert (result.refuted, result.findings, result.rows, result.alpha) == (False, (), [], 1e-9)
    assert "proves nothing" in str(result)


def test_an_endless_construction_is_read_only_as_far_as_needed():
    assert prs.refute(prs.thue_morse(10**30), budget=None).refuted


def test_bits_of_a_word_are_named_only_for_bytes(noise):
    data = bytes(byte | 1 for byte in noise(4000))
    bits = np.unpackbits(np.frombuffer(data, np.uint8))
    assert "little-endian" in prs.refute(data, budget=None).to_html()
    assert "little-endian" not in prs.refute(bits, budget=None).to_html()


def test_a_witness_may_be_made_of_numpy_integers():
    witness = prs.Sum(np.int64(1), 1, np.int32(300), tuple(np.array([0, 3])))
    e = prs.periodic("110", 400)
    assert witness.evaluate(e) == 300
    assert prs.refute(e, witnesses=[witness]).refuted
