import math
import pickle

import pytest

import pseudorandomness as prs

# The example of SP 800-22, sections 2.1.8 to 2.3.8.
PI = prs.Sequence(
    "11001001000011111101101010100010001000010110100011"
    "00001000110100110001001100011001100010100010111000"
)


def test_the_examples_of_the_standard():
    result = prs.nist(PI, tests=["Frequency", "BlockFrequency", "Runs"], block_frequency_length=10)
    p_values = {row["test"]: round(row["p_value"], 6) for row in result.rows}
    assert p_values == {"Frequency": 0.109599, "BlockFrequency": 0.706438, "Runs": 0.500798}


def test_all_streams_are_tested_in_order(noise, tmp_path):
    data = noise(10_100)
    (tmp_path / "capture.bin").write_bytes(data)
    e = prs.Sequence(data)
    sums = [sum(e[start : start + 1001]) for start in range(0, 80 * 1001, 1001)]
    expected = [math.erfc(abs(total) / math.sqrt(2 * 1001)) for total in sums]
    for source in (data, tmp_path / "capture.bin"):
        result = prs.nist(source, length=1001)
        assert (result.passed, result.streams, result.length) == (True, 80, 1001)
        rows = [row for row in result.rows if row["test"] == "Frequency"]
        assert [row["stream"] for row in rows] == list(range(80))
        assert [row["p_value"] for row in rows] == pytest.approx(expected, rel=1e-12)
        assert result.summary[0]["passed"] == sum(p_value >= 0.01 for p_value in expected)
        assert "720 left over" in result.to_text()


def test_a_long_input_is_cut_into_streams_of_the_usual_length(noise):
    result = prs.nist(noise(1_500_000), tests="Frequency")
    assert (result.streams, result.length) == (12, 10**6)


def test_a_late_defect_fails_unless_fewer_streams_are_asked_for(noise):
    data = noise(20_000) + bytes(1250)
    whole = prs.nist(data, length=10_000)
    assert (whole.passed, whole.failed, whole.verdict) == (False, True, "fail")
    first = prs.nist(data, length=10_000, streams=16)
    assert first.passed
    assert 'streams="all" tests them too' in " ".join(first.to_text().split())


def test_without_a_verdict_nothing_has_passed():
    result = prs.nist([0, 1, 1, 0])
    assert (result.passed, result.failed, result.p_value) == (False, False, None)


def test_a_window_does_not_go_on_past_its_end():
    with pytest.raises(ValueError, match="only 2 whole streams of 400 bits, not 3"):
        prs.nist(prs.legendre("x", 10007)[:1000], length=400, streams=3)


def test_lines_can_be_the_streams(noise, tmp_path):
    keys = [noise(32, bytes([seed])).hex() for seed in range(9)]
    (tmp_path / "keys").write_text("\n".join(keys))
    result = prs.nist(tmp_path / "keys", streams="lines")
    assert result.rows == prs.nist(bytes.fromhex("".join(keys)), length=256).rows


def test_a_kept_battery_serves_only_its_own_options(noise):
    def serial(**options):
        return prs.nist(noise(999), tests="Serial", **options).rows

    first = serial(serial_length=3)
    assert serial(serial_length=4) != first == serial(serial_length=3)


def test_rows_past_the_limit_are_refused_and_the_rest_is_whole(noise):
    result = prs.nist(noise(27_000 * 16), length=128)
    for same in (result, pickle.loads(pickle.dumps(result))):
        assert same.summary[0]["tested"] == 27_000
        with pytest.raises(ValueError, match="more than 5000000 rows"):
            _ = same.rows


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ({"tests": "Dice"}, "is not a test"),
        ({"tests": []}, "tests is empty"),
        ({"alpha": 1}, "alpha must be above 0"),
        ({"streams": 0}, "streams must be at least 1"),
        ({"streams": "some"}, "streams must be"),
        ({"length": 101}, "has only 100 bits"),
        ({"serial_length": 99}, "from 2 to 24"),
        ({"rank_shape": 3}, "rank_shape must be a list"),
        ({"compat": "no"}, "compat must be True or False"),
    ],
)
def test_bad_arguments_are_refused_with_their_cause(arguments, cause):
    with pytest.raises(ValueError, match=cause):
        prs.nist(PI, **arguments)
