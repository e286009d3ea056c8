"""A script written against the released package, and the pickles that it wrote with that."""

import gzip
import hashlib
import json
import pickle
from concurrent.futures import ThreadPoolExecutor
from fractions import Fraction
from pathlib import Path

import pseudorandomness as prs

DATA = hashlib.shake_128(b"prs").digest(500)


def results():
    e = prs.legendre("x^2+1", 271)
    hum = [(byte < 200) == (place % 7 < 3) for place, byte in enumerate(DATA * 2)]
    return {
        "bytes": prs.Sequence(DATA[:9], bit_order="lsb")[1:],
        "read": prs.read(b"5\n2\n", format="decimal", word_bits=3, skip=1),
        "legendre": e,
        "inverse": prs.inverse("x^3+x", "2^127-1", start=10**30, length=40),
        "lfsr": prs.lfsr("x^5+x^2+1", 40),
        "periodic": prs.periodic("+--", 7),
        "measure": prs.measure(e, "W,C2,Q2,N3,L,S,E", threads=1),
        "family": prs.measure_family([e[:90], e[90:180]], "Phi2,distance"),
        "nist": prs.nist(DATA, length=1000, tests=["Frequency", "Runs"], alpha=0.001),
        "parity": prs.refute(bytes(50), witnesses=[prs.Sum(0, 1, 256, (0,))]),
        "wave": prs.refute(hum, witnesses=[prs.Wave(0, 1000, 585 / 4096, 0.0)], alpha=0.01),
        "check": prs.check(e, theorems="runs,theorem-a-c2", tests="Runs", budget="work=10^9"),
        "certify": prs.certify(e),
        "sweep": prs.sweep("x^2+1", (5, 13), "C2"),
    }


def test_the_attributes_have_their_values():
    found = results()
    assert str(found["read"]) == "-+-+-"
    assert (found["inverse"].start, found["inverse"].length) == (10**30, 40)
    c2 = found["measure"]["C2"]
    assert (c2.value, c2.lower, c2.upper) == (42, 42, 42)
    assert abs(c2.witness.evaluate(found["legendre"])) == 42
    assert isinstance(found["measure"]["N3"].value, Fraction)
    nist = found["nist"]
    assert (nist.verdict, nist.streams, nist.length, nist.alpha) == ("pass", 4, 1000, 0.001)
    assert list(nist.rows[0])[:5] == ["stream", "test", "index", "p_value", "status"]
    assert json.loads(nist.to_json())["schema_version"] == 1
    assert (found["parity"].refuted, found["parity"].findings[0].sum) == (True, -256)
    assert (found["wave"].refuted, found["wave"].findings[0].kind) == (True, "wave")
    assert found["check"].theorems["theorem-a-c2"].verdict == "holds"
    assert found["certify"].best["W"].status == "met"
    assert list(found["sweep"].measurements) == [5, 7, 11, 13]
    with ThreadPoolExecutor(2) as executor:
        assert prs.measure(found["legendre"], "C2", executor=executor).value == 42


def test_its_pickles_open_whole():
    stored = Path(__file__).with_name("released.pickle.gz").read_bytes()
    stored = pickle.loads(gzip.decompress(stored))
    wording = {"explanation", "hypothesis", "statement"}
    for name, fresh in results().items():
        old = stored[name]
        assert type(old) is type(fresh)
        if isinstance(fresh, prs.Sequence):
            assert (old, old.formula, old.start) == (fresh, fresh.formula, fresh.start)
            continue
        assert old.to_text(details=True)
        assert "</html>" in old.to_html()
        assert 0 < len(old.rows) <= len(fresh.rows)
        for old_row, row in zip(old.rows, fresh.rows, strict=False):
            assert all(row[key] == old_row[key] for key in old_row.keys() - wording), name
