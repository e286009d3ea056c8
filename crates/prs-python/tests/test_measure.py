from datetime import timedelta
from fractions import Fraction
from itertools import accumulate, combinations, product
from math import prod

import pytest

import pseudorandomness as prs


def widest(steps):
    walk = list(accumulate(steps, initial=0))
    return max(walk) - min(walk)


def well_distribution(e):
    return max(widest(e[start::step]) for step in range(1, len(e) + 1) for start in range(step))


def correlation(e, order, max_lag):
    lags = ((0, *others) for others in combinations(range(1, max_lag + 1), order - 1))
    return max(widest(prod(e[n + d] for d in lag) for n in range(len(e) - lag[-1])) for lag in lags)


def normality(e, order):
    windows = [tuple(e[n : n + order]) for n in range(len(e) - order + 1)]
    return max(
        abs(windows[:positions].count(pattern) - Fraction(positions, 2**order))
        for pattern in product((-1, 1), repeat=order)
        for positions in range(len(windows) + 1)
    )


def test_the_first_sequence_of_the_paper():
    e = prs.legendre("x^31+1", 100003)
    found = prs.measure(e, "C2")
    assert (found.value, found.witness.lags) == (1412, (0, 21173))
    assert type(found.value) is int
    assert abs(found.witness.evaluate(e)) == 1412
    assert found.typical.low < 1412 < found.typical.high
    assert repr(found) == "<Measurements C2 = 1412>"


@pytest.mark.parametrize("seed", range(5))
def test_values_are_those_of_the_definitions(noise, seed):
    e = list(prs.Sequence(noise(5, bytes([seed]))))
    found = prs.measure(e, ["W", "C2", "C3", "N3"])
    expected = [well_distribution(e), correlation(e, 2, 39), correlation(e, 3, 39), normality(e, 3)]
    assert [measurement.value for measurement in found] == expected
    assert prs.measure(e, "C3", max_lag=4).value == correlation(e, 3, 4)


def test_each_witness_attains_its_value_as_its_docstring_says(noise):
    e = list(prs.Sequence(noise(12)))
    found = prs.measure(e, "Q2, N2, L, S, E")

    q = found["Q2"].witness
    total = sum(prod(e[q.start + j * q.step + d] for d in q.lags) for j in range(q.terms))
    assert q.evaluate(e) == total
    assert abs(total) == found["Q2"].value

    n = found["N2"].witness
    bits = "".join("01"[term > 0] for term in e)
    assert sum(bits.startswith(n.pattern, at) for at in range(n.positions)) == n.count
    assert abs(n.count - Fraction(n.positions, 4)) == found["N2"].value

    taps = found["L"].witness.taps
    assert taps[-1] == found["L"].value
    assert all(sum(int(bits[at + d]) for d in taps) % 2 == 0 for at in range(96 - taps[-1]))

    s = found["S"].witness
    pairs = range((s.right - s.left) // 2)
    assert abs(sum(e[s.left + j] * e[s.right - j] for j in pairs)) == found["S"].value

    assert max(map(sum, found["E"].witness.monomials)) == found["E"].value


@pytest.mark.parametrize("budget", [0, 0.01, timedelta(milliseconds=5), "5ms", "work=10^8"])
def test_a_search_that_is_cut_short_has_no_value(noise, budget):
    found = prs.measure(noise(5000), "C5", budget=budget)
    assert (found.exact, found.value, found[0].value) == (False, None, None)
    assert abs(found.witness.evaluate(noise(5000))) == found.lower < found.upper
    assert " <= C5 <= " in repr(found)


def test_several_values_have_to_be_chosen_from(noise):
    found = prs.measure(noise(50))
    assert [measurement.measure for measurement in found] == ["W", "C2", "N3", "L"]
    assert found["c2"] == found[1]
    assert ("C2" in found, "C3" in found) == (True, False)
    with pytest.raises(ValueError, match="there are 4"):
        _ = found.value


def test_families(noise):
    members = [list(prs.Sequence(noise(3, bytes([seed])))) for seed in range(4)]
    found = prs.measure_family(members, ["W", "Phi2", "avalanche", "family-complexity"])
    of_members = [(each.member, each.value) for each in found if each.measure == "W"]
    assert of_members == list(enumerate(map(well_distribution, members)))

    distances = (sum(a != b for a, b in zip(*two, strict=True)) for two in combinations(members, 2))
    assert found["avalanche"].value == Fraction(min(distances), 24)

    cross = found["Phi2"].witness
    products = (prod(members[i][n + d] for i, d in cross.factors) for n in range(cross.terms))
    assert abs(sum(products)) == found["Phi2"].value

    unmet = found["family-complexity"].witness.unmet
    assert not any(all(member[at] == sign for at, sign in unmet) for member in members)
    with pytest.raises(KeyError, match="each member"):
        found["W"]


def test_the_threads_change_nothing(noise):
    assert prs.measure(noise(500), "C3", threads=1) == prs.measure(noise(500), "C3", threads=3)


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ({"measures": "X"}, "is not a measure"),
        ({"measures": []}, "measures is empty"),
        ({"measures": 2}, "measures must be a list"),
        ({"measures": "C9"}, "needs at least 9 terms"),
        ({"measures": "Phi2"}, "measure_family"),
        ({"measures": "W", "max_lag": 2}, "max_lag= needs a Ck"),
        ({"budget": -1}, "budget must be at least 0"),
        ({"budget": float("nan")}, "budget must be a finite"),
        ({"budget": "soon"}, "budget: it must be a time"),
        ({"threads": 0}, "threads must be at least 1"),
        ({"length": 2**70}, "length must be at most"),
        ({"length": 2**31}, "past the limit"),
        ({"executor": 4}, "executor must be"),
    ],
)
def test_bad_arguments_are_refused_with_their_cause(arguments, cause):
    with pytest.raises(ValueError, match=cause):
        prs.measure([1, 0, 0, 1], **arguments)
