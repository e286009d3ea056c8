import array
import ctypes
import gzip
import pickle
import re
import subprocess
import sys

import numpy as np
import pandas as pd
import pytest

import pseudorandomness as prs


def test_every_kind_of_source_gives_the_same_terms(noise, tmp_path):
    data = noise(200)
    bits = np.unpackbits(np.frombuffer(data, np.uint8))
    signs = 2 * bits.astype(np.int8) - 1
    (tmp_path / "packed").write_bytes(data)
    np.savetxt(tmp_path / "signs", signs, fmt="%d")
    np.save(tmp_path / "bits.npy", bits)
    sources = [
        bytearray(data),
        memoryview(data),
        tmp_path / "packed",
        str(tmp_path / "signs"),
        tmp_path / "bits.npy",
        bits,
        bits.astype(bool),
        signs,
        signs.astype(">i4"),
        signs.astype(float),
        signs.astype(object),
        np.repeat(bits, 2)[::2],
        bits.tolist(),
        tuple(signs.tolist()),
        list(bits.astype(bool)),
        array.array("b", signs),
        pd.Series(bits),
        prs.Sequence(data),
    ]
    # The recurrence depends on every term, and on which of them is 1.
    expected = list(prs.measure(data, "L,N3"))
    for source in sources:
        assert list(prs.measure(source, "L,N3")) == expected, type(source)


@pytest.mark.parametrize(
    ("source", "cause"),
    [
        ([0, 1, 2], "term 2 is 2"),
        ([1, 0, -1], "term 1 is 0 and term 2 is -1"),
        ([1, None], "term 1 is None"),
        ([0.5], "term 0 is 0.5"),
        (["0", "1"], "term 0 is '0'"),
        ([[0, 1], [1, 0]], r"term 0 is \[0, 1\]"),
        ([10**5000], "term 0 is"),
        (np.array([1, 257]), "term 1 is 257.*word_bits="),
        (np.array([1, 255], np.uint8), "term 1 is 255"),
        (np.array([1, 2**64 - 1], np.uint64), "term 1 is 18446744073709551615"),
        (np.array([-1, 1, 0]), "term 2 is 0 and term 0 is -1"),
        (np.array([1, np.nan]), "term 1 is nan"),
        (np.zeros((2, 3)), r"shape \(2, 3\)"),
        (np.array(["0"]), "holds <U1"),
        (np.array([1j]), "holds complex"),
        (np.ma.array([0, 1], mask=[0, 1]), "masked"),
        ([], "empty"),
        (b"", "empty"),
        ("0110", "a str is a path"),
        (None, "not NoneType"),
        (5, "not int"),
        ({0, 1}, "not set"),
        ({0: 1}, "not dict"),
        (iter([0, 1]), "not list_iterator"),
    ],
    ids=range(24),
)
@pytest.mark.parametrize("function", [prs.measure, prs.nist, prs.refute, prs.check])
def test_other_values_are_refused_with_their_cause(function, source, cause):
    with pytest.raises(ValueError, match=cause):
        function(source)


def test_faults_of_files_are_the_usual_exceptions(tmp_path):
    with pytest.raises(FileNotFoundError, match="absent"):
        prs.read(tmp_path / "absent")
    with pytest.raises(ValueError, match="is a directory"):
        prs.nist(tmp_path)
    (tmp_path / "empty").touch()
    with pytest.raises(ValueError, match="empty"):
        prs.nist(tmp_path / "empty")


def test_a_fault_after_the_tested_streams_still_ends_the_call(noise, tmp_path):
    text = str(prs.Sequence(noise(50_000)))
    (tmp_path / "log").write_text(f"{text}?{text}")
    with pytest.raises(ValueError, match="column 400001"):
        prs.nist(tmp_path / "log", length=1000, streams=2)


def test_a_dash_is_the_name_of_a_file(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "-").write_text("1 0 0 1 1")
    assert str(prs.read("-")) == "+--++"


def test_the_remedy_of_an_error_can_be_pasted(noise, tmp_path):
    words = np.frombuffer(noise(4000), ">u2")
    np.savetxt(tmp_path / "words", words, fmt="%d")
    with pytest.raises(ValueError, match="read it with") as refusal:
        prs.read(tmp_path / "words")
    keywords = re.search(r"read it with (.*)", str(refusal.value))[1]
    assert bytes(prs.read(tmp_path / "words", **eval(f"dict({keywords})"))) == noise(4000)


@pytest.mark.parametrize(
    ("content", "options", "terms"),
    [
        (gzip.compress(b"1 0 0 1\n"), {}, "+--+"),
        (b"t,a,b\n1,0,1\n2,1,1\n3,0,0\n", {"column": "a"}, "-+-"),
        (b"1,0,1\n2,1,1\n3,0,0\n", {"column": 3}, "++-"),
        (b"1,0,1\n2,1,1\n3,0,0\n", {"column": (2, 3)}, "-+++--"),
        (b"111\n0 1\n", {"skip_lines": 1}, "-+"),
        (b"5 6", {"format": "decimal", "low_bits": 2}, "-++-"),
        (b"0.5 -0.25 3", {"threshold": 0.5}, "+-+"),
        (b"\xff\xff\x05\x00", {"dtype": "int16", "threshold": 0}, "-+"),
        (b"\xc1", {"format": "binary", "bit_order": "lsb", "skip": 5, "length": 2}, "-+"),
    ],
)
def test_each_option_of_reading_is_passed_on(content, options, terms):
    assert str(prs.read(content, **options)) == terms


def test_skip_and_length_take_the_same_terms_of_any_source(noise, tmp_path):
    (tmp_path / "bits").write_bytes(noise(100))
    expected = list(prs.measure(prs.Sequence(noise(100))[13:513]))
    for source in (noise(100), tmp_path / "bits", list(prs.Sequence(noise(100)))):
        assert list(prs.measure(source, skip=13, length=500.0)) == expected
        with pytest.raises(ValueError, match="has only 787 bits"):
            prs.measure(source, skip=13, length=788)
        with pytest.raises(ValueError, match="past"):
            prs.measure(source, skip=800)


def test_no_option_is_dropped_in_silence(noise):
    with pytest.raises(TypeError, match="wordbits"):
        prs.nist(noise(99), wordbits=8)
    with pytest.raises(ValueError, match="format applies only to a file"):
        prs.nist(noise(99), format="hex")
    with pytest.raises(ValueError, match="bit_order applies only"):
        prs.nist([0, 1], bit_order="lsb")
    with pytest.raises(ValueError, match="bit_order must be"):
        prs.nist(noise(99), bit_order="little")


@pytest.mark.parametrize(
    "data", [b"0110" * 50, b"deadbeef" * 25, bytes([0, 1, 1] * 50), gzip.compress(bytes(999))]
)
def test_bytes_that_are_not_packed_get_a_warning_at_the_callers_line(data):
    with pytest.warns(prs.InputWarning, match="taken as packed") as caught:
        result = prs.nist(data)
    assert [warning.filename for warning in caught] == [__file__]
    assert "taken as packed" in result.to_text()


def test_packed_bytes_get_none(noise):
    samples = [noise(size, bytes([seed])) for size in range(1, 40) for seed in range(100)]
    assert not any(prs.Sequence(data).warnings for data in [*samples, bytes(99), b"U" * 99])


def test_a_doubt_about_a_file_reaches_every_result_on_its_terms(noise, tmp_path):
    np.savetxt(tmp_path / "levels", np.frombuffer(noise(500), np.uint8) / 7)
    with pytest.warns(prs.InputWarning, match="median"):
        direct = prs.nist(tmp_path / "levels", threshold="median")
    with pytest.warns(prs.InputWarning, match="median"):
        sequence = prs.read(tmp_path / "levels", threshold="median")
    derived = pickle.loads(pickle.dumps(-sequence[3:]))
    for result in (prs.nist(derived), prs.measure(derived), prs.refute(derived, budget=0.01)):
        assert result.warnings == direct.warnings != ()
        assert "see .warnings" in repr(result)
        assert "median" in result._repr_html_()


def test_nothing_but_arrays_needs_numpy_and_nothing_but_a_client_needs_dask():
    program = (
        "import sys, pseudorandomness as prs; prs.check([0, 1, 1] * 50).rows;"
        "print({'numpy', 'distributed', 'typing_extensions'} & set(sys.modules))"
    )
    assert subprocess.check_output([sys.executable, "-c", program], text=True) == "set()\n"


def test_views_of_ctypes_are_bytes_or_terms():
    assert prs.Sequence(memoryview((ctypes.c_ubyte * 2)(197, 15))) == prs.Sequence(b"\xc5\x0f")
    assert str(prs.Sequence(memoryview(ctypes.create_string_buffer(b"\xc5", 1)))) == "++---+-+"
    for kind in (ctypes.c_byte, ctypes.c_int, ctypes.c_double):
        assert str(prs.Sequence(memoryview((kind * 3)(1, -1, 1)))) == "+-+"
    with pytest.raises(ValueError, match="one dimension"):
        prs.Sequence(memoryview((ctypes.c_int * 2 * 2)()))
