import pickle

import numpy as np
import pandas as pd
import pytest

import pseudorandomness as prs


@pytest.fixture
def words(noise):
    return np.frombuffer(noise(8 * 40_000), "<u8")


@pytest.mark.parametrize(
    "options",
    [
        {"word_bits": 10},
        {"word_bits": 10, "bit_order": "lsb"},
        {"low_bits": 3},
        {"threshold": 512},
        {"range": (0, 1023)},
        {"range": range(1024)},
        {"range": "0..2^10-1"},
    ],
    ids=str,
)
def test_numbers_give_the_terms_of_their_file(words, tmp_path, options):
    numbers = (words[:2000] % 1024).astype(np.int64)
    np.savetxt(tmp_path / "f", numbers, fmt="%d")
    expected = prs.read(tmp_path / "f", format="decimal", **options)
    strided = np.repeat(numbers, 2)[::2]
    for same in (numbers, numbers.astype(">u2"), strided, numbers.tolist(), pd.Series(numbers)):
        assert prs.Sequence(same, **options) == expected
        assert prs.read(same, skip=3, **options) == expected[3:]
        assert list(prs.measure(same, "W,L", **options)) == list(prs.measure(expected, "W,L"))


def test_integers_of_any_width_are_words(noise):
    for size in (8, 16, 32):
        data = noise(size * 500)
        chunks = [data[start : start + size] for start in range(0, len(data), size)]
        numbers = [int.from_bytes(chunk, "big") for chunk in chunks]
        assert bytes(prs.Sequence(numbers, word_bits=8 * size)) == data


@pytest.mark.parametrize(
    ("make", "proposal"),
    [
        (lambda words: (words % 2**32).astype(np.int64), "word_bits=32"),
        (lambda words: (words % 2**31).astype(np.int64), "word_bits=31"),
        (lambda words: words, "word_bits=64"),
        (lambda words: (words % 6 + 1).astype(np.int64), "range=(1, 6)"),
        (lambda words: (words % 1000).tolist(), "range=(0, 999)"),
        (lambda words: words / 2.0**64, "threshold=0.5"),
    ],
)
def test_what_a_refusal_proposes_passes_good_numbers(words, make, proposal):
    numbers = make(words)
    with pytest.raises(ValueError, match="terms are 0 and 1") as refusal:
        prs.nist(numbers)
    assert str(refusal.value).endswith(proposal)
    options = eval(f"dict({proposal})")
    assert prs.nist(numbers, **options).passed
    assert not prs.refute(numbers, budget="work=10^10", **options).refuted


def test_a_rule_that_does_not_suit_the_numbers_gets_a_warning(words):
    for function in (prs.nist, prs.Sequence, prs.read):
        with pytest.warns(prs.InputWarning, match=r"range=\(0, 599\)"):
            function(words % 600, word_bits=10)


@pytest.mark.parametrize(
    ("source", "options", "cause"),
    [
        ([1, 7], {"range": (1, 6)}, "number 2: 7 is outside the range 1..6"),
        ([1, 2], {"range": (6, 1)}, "at least two values"),
        ([1, 2], {"range": range(0, 9, 2)}, "the step 1"),
        ([1.5, 2], {"word_bits": 4}, "not a whole number"),
        ([1, None], {"threshold": 1}, "number 1 must be a finite number"),
        (np.array([1, np.nan]), {"threshold": 1}, "not a finite number"),
        (np.ones((2, 2)), {"low_bits": 1}, "one dimension"),
        ([], {"low_bits": 1}, "empty"),
        ([1, 2], {"low_bits": 1, "column": 1}, "column applies only to a file"),
        (b"12", {"low_bits": 1}, "low_bits applies only to a file"),
    ],
)
def test_faults_are_named(source, options, cause):
    with pytest.raises(ValueError, match=cause):
        prs.measure(source, **options)


@pytest.mark.filterwarnings("ignore::pseudorandomness.InputWarning")
def test_terms_keep_the_allowance_for_their_median(words):
    numbers = np.repeat(words[:500] / 2.0**64, 2)
    witnesses = [prs.Sum(0, 2, 256, (0, 1))]

    def log10_p(source, **options):
        return prs.refute(source, witnesses=witnesses, **options).findings[0].log10_p

    terms = prs.Sequence(numbers, threshold="median")
    # 2^1000 / C(1000, 500) is 39.6.
    expected = pytest.approx(log10_p(list(terms)) + np.log10(39.6), abs=0.003)
    assert log10_p(numbers, threshold="median") == expected
    for derived in (terms, terms[2:], terms[::-1], -terms, pickle.loads(pickle.dumps(terms))):
        assert log10_p(derived) == expected


@pytest.mark.filterwarnings("ignore::pseudorandomness.InputWarning")
def test_one_median_serves_a_family():
    members = [[0.1, 0.2, 0.3, 0.9], np.array([0.4, 0.6, 0.7, 0.8])]
    assert prs.measure_family(members, "distance", threshold="median").value == 2
