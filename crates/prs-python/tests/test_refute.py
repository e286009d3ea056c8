import dataclasses
import pickle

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
    assert "bit 0 is 1" in prs.refute(data, budget=None).to_html()
    assert "bit 7 is 1" in prs.refute(bits, budget=None).to_html()


def test_a_witness_may_be_made_of_numpy_integers():
    witness = prs.Sum(np.int64(1), 1, np.int32(300), tuple(np.array([0, 3])))
    e = prs.periodic("110", 400)
    assert witness.evaluate(e) == 300
    assert prs.refute(e, witnesses=[witness]).refuted


def test_a_relation_of_words_is_found_saved_and_checked(noise):
    def top_halves(x):
        while True:
            x = (0x2360ED051FC65DA44385DF649FCCF645 * x + 1) % 2**128
            yield x >> 64

    words, fresh = (np.fromiter(top_halves(seed), "<u8", 5000) for seed in (3**70, 5**50))
    result = prs.refute(words.tobytes(), budget="work=10^12")
    finding, witness = result.findings[0], result.witness
    assert (finding.kind, witness.order, witness.width) == ("relation", "little", 64)

    def is_hit(position):
        summands = zip(witness.lags, witness.coefficients, strict=True)
        total = sum(factor * int(words[(position + lag) // 64]) for lag, factor in summands)
        return (total - witness.offset) % 2**64 < witness.span

    count = sum(is_hit(witness.start + j * witness.step) for j in range(witness.terms))
    assert count == finding.sum == witness.evaluate(words.tobytes())
    assert pickle.loads(pickle.dumps(result)).findings == result.findings
    assert prs.refute(fresh.tobytes(), witnesses=result.findings).refuted
    assert not prs.refute(noise(40_000), witnesses=[witness]).refuted


def test_repeats_are_found_and_checked(noise):
    words = np.frombuffer(noise(2**16), "<u4").copy()
    words[300::100] = words[np.random.RandomState(1).randint(300, size=len(words[300::100]))]
    finding = prs.refute(words.tobytes(), budget="work=10^12").findings[0]
    counted = words[: finding.witness.terms]
    assert (finding.kind, finding.witness.width) == ("repeats", 32)
    assert finding.sum == len(counted) - len(set(counted))
    assert finding.witness.evaluate(words.tobytes()) == finding.sum


def test_a_relation_takes_any_integers_and_names_a_broken_hypothesis():
    zeros = prs.Relation(0, 64, 9, 64, "big", (0,), np.array([3]), -(2**64), np.uint64(1))
    assert zeros.evaluate(bytes(72)) == 9
    with pytest.raises(ValueError, match="the span must be"):
        dataclasses.replace(zeros, span=2**64).evaluate(bytes(72))
    with pytest.raises(ValueError, match="the step must be at least the width"):
        prs.Repeats(0, 7, 9, 8).evaluate(bytes(72))
