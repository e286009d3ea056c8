import csv
import gzip
import json
import pickle
from pathlib import Path

import pandas as pd
import pytest

import pseudorandomness as prs

E = prs.legendre("x^3+1", 10007)
OF_E = ["--legendre", "x^3+1", "--prime", 10007]
WORK = "work=10^10"

SIZES = {
    "block_frequency_length": 50,
    "longest_run_length": 8,
    "template_length": 3,
    "template_blocks": 4,
    "entropy_length": 2,
    "serial_length": 4,
    "overlapping_template_length": 3,
    "overlapping_block_length": 10,
    "linear_complexity_length": 9,
    "alpha": 0.05,
}
OF_SIZES = [f"--{name.replace('_', '-')}={value}" for name, value in SIZES.items()]
BATTERY = SIZES | {"rank_shape": (3, 4), "universal_word_length": 2, "fft_variance_divisor": 3.8}
OF_BATTERY = [
    *OF_SIZES,
    "--rank-shape=3x4",
    "--universal-word-length=2",
    "--fft-variance-divisor=3.8",
]

# Each call, and the same as a command.
CALLS = {
    "measure": (lambda: prs.measure(E), OF_E),
    "nist": (
        lambda: prs.nist(E, length=3000, compat=True, **BATTERY),
        [*OF_E, "--length=3000", "--streams=all", "--compat", *OF_BATTERY],
    ),
    "refute": (
        lambda: prs.refute(prs.thue_morse(5000), budget=WORK, alpha=1e-5),
        ["--thue-morse", "--length=5000", "--budget", WORK, "--alpha=1e-5"],
    ),
    "check": (
        lambda: prs.check(E, budget=WORK, normality_order=2, **BATTERY),
        [*OF_E, "--budget", WORK, "--strict", "--normality-order=2", *OF_BATTERY],
    ),
    "certify": (
        lambda: prs.certify(prs.legendre("x", "2^1279-1"), **SIZES),
        ["--legendre", "x", "--prime", "2^1279-1", *OF_SIZES],
    ),
    "sweep": (lambda: prs.sweep("x^2+1", (2, 99)), ["--legendre", "x^2+1", "--primes", "2..99"]),
    "claim": (
        lambda: prs.claim("C2 <= 3*sqrt(p)", all_legendre=2, primes=(2, 99)),
        ["C2 <= 3*sqrt(p)", "--all-legendre=2", "--primes=2..99"],
    ),
}


@pytest.fixture(scope="module", params=CALLS)
def case(request):
    call, arguments = CALLS[request.param]
    return call(), [request.param, *arguments]


def test_the_json_is_that_of_the_command(case, command):
    result, arguments = case
    expected = json.loads(command(*arguments, "--output=json"))
    if isinstance(result, prs.Assessment):
        expected["streams"] = None
    assert json.loads(result.to_json()) == expected


def test_the_rows_are_the_csv_of_the_command(case, command):
    result, arguments = case
    lines = list(csv.DictReader(command(*arguments, "--output=csv").splitlines()))
    for row, line in zip(result.rows, lines, strict=True):
        assert list(row) == list(line)
        for value, cell in zip(row.values(), line.values(), strict=True):
            match value:
                case None | bool():
                    assert cell == {None: "", True: "true", False: "false"}[value]
                case str():
                    assert cell == value
                case int():
                    assert abs(int(cell.partition(".")[0]) - value) <= abs(value) >> 53
                case _:
                    assert value == pytest.approx(float(cell), rel=1e-15, abs=1e-12)


def test_pandas_takes_the_rows(case):
    result, _ = case
    frame = pd.DataFrame(result.rows)
    assert frame.shape == (len(result.rows), len(result.rows[0]))
    assert len(frame.describe().columns) > 0


def test_a_result_has_no_truth_value(case):
    with pytest.raises(TypeError, match="no truth value"):
        bool(case[0])


def test_reports_name_no_option_of_the_command(case):
    result, _ = case
    for text in (repr(result), str(result), result.to_text(details=True)):
        assert not any(word.lstrip("(").startswith(("--d", "--b", "--c")) for word in text.split())
    assert "\n" not in repr(result)


def test_a_pickle_says_all_that_the_result_does(case):
    result, _ = case
    again = pickle.loads(pickle.dumps(result))
    assert again == result
    for view in (repr, str, prs.Result.to_html, prs.Result._repr_html_, lambda each: each.rows):
        assert view(again) == view(result)


def test_results_that_differ_are_not_equal():
    assert prs.measure(E, "W") != prs.measure(E[1:], "W")


def test_the_notebook_gets_no_page_and_a_name_stays_text(noise, tmp_path):
    path = tmp_path / "<img src=x onerror=alert(1)>"
    path.write_bytes(noise(999))
    result = prs.nist(path)
    fragment = result._repr_html_()
    assert "<svg" in fragment
    assert not any(part in fragment for part in ("<html", "<body", "body {", ":root"))
    for html in (fragment, result.to_html()):
        assert "&lt;img src=x" in html
        assert "<img" not in html


def test_pickles_of_version_1_open():
    stored = pickle.loads(
        gzip.decompress(Path(__file__).with_name("version-1.pickle.gz").read_bytes())
    )
    assert str(stored["terms"]) == "+--+-"
    assert stored["window"] == prs.elliptic("x", 101, (0, -2), (3, 5))[2:9]
    assert stored["window"].start == 3
    assert (stored["measure"].value, stored["measure"].witness.lags) == (6, (0, 2))
    assert (stored["nist"].failed, stored["nist"].rows[0]["status"]) == (True, "fail")
    assert stored["refute"].witness.evaluate(bytes(20)) == stored["refute"].findings[0].sum
    assert stored["check"].theorems["frequency"].verdict == "holds"
    assert stored["certify"].best["W"].status == "met"
    assert list(stored["sweep"].measurements) == [5, 7]


@pytest.mark.parametrize("value", [prs.Sequence("+-"), prs.measure([0, 1])], ids=type)
def test_a_pickle_of_a_later_version_is_refused(value):
    restore, arguments = value.__reduce__()
    arguments[-1]["version"] += 1
    with pytest.raises(ValueError, match="version 2"):
        restore(*arguments)
