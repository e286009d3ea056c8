import copy
import pickle
import random

import numpy as np
import pytest

import pseudorandomness as prs


def symbol(value, prime):
    return -1 if pow(value, (prime - 1) // 2, prime) == prime - 1 else 1


@pytest.mark.parametrize("prime", [101, 2**61 - 1, 2**127 - 1])
def test_legendre_follows_its_definition_for_any_size_of_prime(prime):
    start = prime // 3
    # A wide prime is generated in pieces, and this is more than one of them.
    window = prs.legendre("x^3 - 2x + 5", prime, start=start, length=9000)
    expected = [symbol(n**3 - 2 * n + 5, prime) for n in range(start, start + 9000)]
    assert list(window) == expected


def test_the_other_constructions_follow_their_definitions():
    halves = [1 if n % 103 and pow(n**3, -1, 103) < 103 / 2 else -1 for n in range(1, 104)]
    assert list(prs.inverse("x**3", 103)) == halves
    assert list(prs.thue_morse(99, start=5)) == [(-1) ** n.bit_count() for n in range(5, 104)]
    assert list(prs.rudin_shapiro(99)) == [(-1) ** (n & n >> 1).bit_count() for n in range(99)]
    assert list(prs.periodic([1, 0, 0], 7, start=1)) == [-1, -1, 1, -1, -1, 1, -1]
    bits = np.asarray(prs.lfsr("x^5 + x^2 + 1", 99), dtype=bool)
    assert bits[:5].all()
    assert (bits[5:] == bits[2:-3] ^ bits[:-5]).all()


def test_parameters_may_be_pasted():
    curve = prs.elliptic("x+y", "0x3f1", "[2, 18]", "(606 : 704 : 1)", order=263)
    assert list(curve) == list(prs.elliptic("x+y", 1009, (2, 18), (606, 704)))
    latex = prs.legendre(r"x \left(x^{2} + 5\right)", "(2^5 + 1)/3")
    assert list(latex) == list(prs.legendre("x^3 + 5x", 11))
    assert list(prs.periodic("1,1,1,-1,1", 5)) == [1, 1, 1, -1, 1]
    bits = np.asarray(prs.lfsr("x^7 + x^6 + 1", 99, feedback=True), dtype=bool)
    assert (bits[7:] == bits[1:-6] ^ bits[:-7]).all()


def test_the_families_of_the_paper_are_the_constructions():
    curve = {"curve": (-3, 74439), "point": (85611, 76395)}
    assert prs.paper_family("elliptic")[2] == prs.elliptic("x^31+x+y+2", 100003, **curve)
    assert prs.paper_family("legendre")[0] == prs.legendre("x^31+1", "10^5+3")
    assert [len(member) for member in prs.paper_family("inverse")] == [200003] * 20


@pytest.mark.parametrize("has_formula", [False, True])
def test_indices_and_slices_are_those_of_a_list(has_formula):
    terms = [symbol(n**3 + 1, 1009) for n in range(1, 701)]
    sequence = prs.legendre("x^3+1", 1009)[:700] if has_formula else prs.Sequence(terms)
    assert [sequence[n] for n in range(-700, 700)] == terms + terms
    rng = random.Random(1)
    for _ in range(500):
        start, stop = (rng.choice([None, rng.randint(-750, 750), 10**30]) for _ in range(2))
        cut = slice(start, stop, rng.choice([None, 1, -1, 2, -3, 64, 10**30]))
        assert list(sequence[cut]) == terms[cut]
    for index in (700, -701):
        with pytest.raises(IndexError):
            sequence[index]


def test_a_sequence_too_long_to_hold_is_still_a_sequence():
    prime = 2**127 - 1
    huge = prs.legendre("x", prime)
    assert huge.length == prime
    assert huge[10**30] == symbol(10**30 + 1, prime)
    assert huge[-5:].start == prime - 4
    assert pickle.loads(pickle.dumps(huge)) == huge != prs.legendre("x+1", prime)
    assert str(prime) in repr(huge)
    with pytest.raises(OverflowError, match=r"\.length"):
        len(huge)
    with pytest.raises(ValueError, match="take a slice"):
        np.asarray(huge)


def test_arrays_have_signs_that_do_not_overflow_or_else_bits():
    sequence = prs.legendre("x", 1009)
    array = np.asarray(sequence)
    assert array.tolist() == list(sequence)
    assert array @ array == 1009
    for dtype in (bool, np.uint8):
        assert np.asarray(sequence, dtype=dtype).tolist() == [term == 1 for term in sequence]
    assert np.array(sequence, dtype=float).tolist() == list(sequence)


def test_equality_and_hashes_go_by_the_terms():
    formula = prs.legendre("x", 1009)
    plain = prs.Sequence(list(formula))
    assert formula == plain
    assert len({formula, plain}) == 1
    assert formula != prs.Sequence([*formula[:-1], -formula[-1]])
    assert formula != formula[:-1]
    assert list(-formula) == [-term for term in formula]


def test_bytes_go_both_ways_in_either_order():
    assert str(prs.Sequence(b"\xc1")) == "++-----+"
    assert str(prs.Sequence(b"\xc1", bit_order="lsb")) == "+-----++"
    assert bytes(prs.Sequence("1100 0001 1")) == b"\xc1\x80"
    assert prs.Sequence("1100 0001 1").to_bytes("lsb") == b"\x83\x01"


@pytest.mark.parametrize(
    "sequence",
    [
        prs.Sequence(""),
        prs.Sequence("+--+-"),
        prs.inverse("x^2+1", 103, factors=[17])[7:60],
        prs.elliptic("y/x", 101, (0, -2), (3, 5)),
        prs.lfsr("x^3+x+1", 20, state=[1, 0, 0]),
        prs.periodic("110", 10),
    ],
    ids=repr,
)
def test_a_pickle_keeps_the_terms_and_the_formula(sequence):
    for again in (pickle.loads(pickle.dumps(sequence)), copy.deepcopy(sequence)):
        assert list(again) == list(sequence)
        assert (again.formula, again.start) == (sequence.formula, sequence.start)


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda: prs.legendre("x+", 7), "column 3"),
        (lambda: prs.legendre([1, 0, 1], 7), "polynomial must be a formula"),
        (lambda: prs.legendre("x", 91), "91 is not prime"),
        (lambda: prs.legendre("x", 7.5), "prime must be a whole number"),
        (lambda: prs.legendre("x", 1e20), "prime must be a whole number"),
        (lambda: prs.legendre("x", 7, start=-1), "start must be at least 0"),
        (lambda: prs.legendre("x", 7, start=2**5000), "start"),
        (lambda: prs.legendre("x", 7, length=0), "length must be at least 1"),
        (lambda: prs.elliptic("x", 101, (0, -2), (3, 6)), "not on the curve"),
        (lambda: prs.elliptic("x", 101, (0,), (3, 5)), "curve must be a pair"),
        (lambda: prs.elliptic("x", "2^89-1", (0, -2), (3, 5)), "give order="),
        (lambda: prs.lfsr("x^3+x+1", 9, state="10"), "state"),
        (lambda: prs.periodic("", 9), "empty"),
        (lambda: prs.Sequence("01+"), "character 2"),
    ],
)
def test_bad_parameters_are_refused_with_their_cause(make, cause):
    with pytest.raises(ValueError, match=cause):
        make()
