import threading

import numpy as np
import pytest

import pseudorandomness as prs


def cubes(p):
    return [2 * (n**3 % p) < p for n in range(1, p + 1)]


def failing(p):
    return [1 // (p - 13) or 1] * p


def test_one_source_has_a_verdict_both_sides_and_witnesses(tmp_path):
    (tmp_path / "signs").write_text("---+---+-+-----")
    for source in [tmp_path / "signs", prs.Sequence("---+---+-+-----")]:
        found = prs.claim("Q2 <= C2 + 1", source)
        assert (found.verdict, found.lhs, found.rhs) == ("violated", (7, 7), (6, 6))
        assert abs(found.measures["Q2"].witness.evaluate(prs.read(tmp_path / "signs"))) == 7
    window = prs.legendre("x^3+1", 10007)[:5000]
    assert prs.claim("N + k + p < 0", window).lhs.lower == 15010
    assert prs.claim("C7 > 100", window, budget=None).verdict == "holds"
    assert prs.claim("C7 < 999", window, budget="work=10^6").verdict == "undecided"
    assert prs.claim("X1 > 9", [1] * 10, block_frequency_length=5).verdict == "holds"
    assert prs.claim("X1 > 9", [1] * 10).verdict == "not-applicable"


def test_a_search_ends_at_its_least_counterexample():
    found = prs.claim("C2 <= 3*sqrt(p)", cubes, range(3, 2000))
    primes = [size.size for size in found.sizes]
    is_false = [prs.measure(cubes(p), "C2").value ** 2 > 9 * p for p in primes]
    assert is_false == [False] * (len(primes) - 1) + [True]
    assert found.counterexample.example == f"cubes mod {primes[-1]}"
    assert prs.claim("Q2 <= C2 + 1", all_sequences=range(2, 15)).counterexample is None
    assert prs.claim("N < 30", prs.thue_morse(99), lengths=[40, 9, 31]).counterexample.size == 31
    assert prs.claim("k < 2", "x^3", [11], construction="inverse").verdict == "violated"


@pytest.mark.parametrize("form", [list, np.array, iter, prs.Sequence])
def test_a_function_gives_the_rows_of_the_construction_that_it_copies(form):
    def copy(p):
        assert threading.current_thread() is threading.main_thread()
        return None if p == 2 else form(list(prs.legendre("x^2+1", p)))

    options = {"measures": "W,C2", "start": 2, "length": "p - 1"}
    own, ours = (prs.sweep(each, (2, 99), **options) for each in [copy, "x^2+1"])
    assert own.measurements == ours.measurements
    assert own.skipped == ((2, None, "the function returns None"),)
    assert {row["theorem"] for row in own.rows} == {None}


def test_a_sweep_takes_lists_classes_and_lengths():
    assert list(prs.sweep("x", [101, 7], "W").measurements) == [7, 101]
    assert list(prs.sweep("x", range(3, 30, 4), "W").measurements) == [3, 7, 11, 19, 23]
    for e in [prs.legendre("x", 1009)[7:], prs.Sequence(cubes(101))]:
        table = prs.sweep(e, lengths=range(1, 100, 40), measures="C2")
        assert table.measurements == {n: list(prs.measure(e[:n], "C2")) for n in [41, 81]}
        assert [skipped.prime for skipped in table.skipped] == [1]


def test_a_fault_of_the_function_reaches_the_caller():
    with pytest.raises(ZeroDivisionError):
        prs.sweep(failing, (2, 99))
    with pytest.raises(ValueError, match=r"<lambda>\(3\): term 1 is 0 and term 2 is -1"):
        prs.claim("W > 0", lambda p: [1, 0, -1], (3, 99))
    with pytest.raises(ValueError, match="only for n from 1 to 7"):
        prs.sweep(cubes, [7], length=8)


@pytest.mark.parametrize(
    ("text", "options", "cause"),
    [
        ("W < 1/0", {"source": [1]}, "column 6: division by zero"),
        ("W < " + "(" * 50000, {"source": [1]}, "nest deeper"),
        ("W < p", {"source": [1]}, "column 5: p needs a construction"),
        (7, {"source": [1]}, "must be a str"),
        ("W < N", {}, "needs a source"),
        ("W < N", {"source": cubes}, "a function with primes"),
        ("W < N", {"source": [1], "start": 2}, "start has no use with one sequence"),
        ("W < N", {"source": [1], "all_sequences": (1, 2)}, "source has no use"),
        ("W < N", {"all_legendre": 2}, "either primes or lengths"),
        ("W < N", {"all_sequences": (1, 99)}, "the limit of 2"),
        ("W < N", {"source": prs.Sequence("+-"), "lengths": [3]}, "only 2 terms"),
        ("W < N", {"source": prs.Sequence("+-"), "primes": [3]}, "a Sequence takes lengths"),
        ("W < N", {"source": lambda p: None, "primes": [3]}, "applies at no prime"),
    ],
    ids=lambda value: str(value)[:20],
)
def test_bad_claims_are_refused_with_their_cause(text, options, cause):
    with pytest.raises(ValueError, match=cause):
        prs.claim(text, **options)


def test_a_doubt_about_a_sequence_stays_with_its_lengths():
    with pytest.warns(prs.InputWarning):
        doubtful = prs.Sequence(b"0110 1001")
    assert prs.sweep(doubtful, lengths=[9]).warnings == tuple(doubtful._warnings) != ()
    assert "look like text" in str(prs.claim("W > 0", doubtful, lengths=[9]))


def test_a_polynomial_that_can_be_called_is_still_a_formula():
    class Polynomial:
        def __call__(self, x):
            return x**2 + 1

        def __str__(self):
            return "x^2 + 1"

    assert prs.sweep(Polynomial(), (3, 30)) == prs.sweep("x^2+1", (3, 30))
