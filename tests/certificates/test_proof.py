"""A certificate proves itself: by its signature, its DCC, its evidence and its public page."""

import hashlib
import io
import json
import random
import zipfile
from datetime import UTC, datetime, timedelta

import pytest
import time_machine
from cryptography import x509
from cryptography.hazmat.primitives import hashes, serialization
from cryptography.hazmat.primitives.asymmetric import ec, rsa
from cryptography.hazmat.primitives.serialization import pkcs12
from django.test import Client
from lxml import etree
from pypdf import PdfReader, PdfWriter

from certificates import keys
from certificates.dcc.elements import NAMESPACES
from certificates.signature.key import Key
from certificates.signature.verifying import NotValid, trusted, verify
from metrology import evaluate
from metrology.cli import main
from metrology.register import files
from metrology.runs.models import Result
from tests.cases import EXAMPLES
from tests.laboratory import PASSWORD, errors, quantity, text, upload


def download(lab, certificate, suffix):
    return lab.auditor.open(f"/certificates/{certificate.number}.{suffix}").getvalue()


def roots():
    return trusted(Client().get("/lab-root.pem").content)


def test_page_pdf_xml_and_bundle_have_the_same_numbers(lab, tmp_path):
    calibration = lab.first_calibration()
    lab.issue(calibration)
    typed = {
        "samples-0-name": "=1+1 <b>&",
        "customer": "Měřicí ústav Łódź, R&D",
        "remarks": "20 <T <25, <b>dry",
    }
    cycle = {"samples-0-ratio-value": "", "samples-0-ratio-uncertainty": ""}
    cycle["samples-0-files-new"] = upload(
        "vzorek: č?.csv", (EXAMPLES / "chain/cycles/water-100.csv").read_bytes()
    )
    certificate = lab.issue(lab.measurement(calibration, typed | cycle), reason="Known")
    pdf, xml = (download(lab, certificate, suffix) for suffix in ("pdf", "xml"))
    zipfile.ZipFile(io.BytesIO(download(lab, certificate, "zip"))).extractall(folder := tmp_path / "bundle")

    reader, tree = PdfReader(io.BytesIO(pdf)), etree.fromstring(xml)
    printed = " ".join(" ".join(page.extract_text() for page in reader.pages).split())
    page = text(lab.auditor.open(certificate.get_absolute_url()))
    stored, anew = json.loads((folder / "result.json").read_bytes()), evaluate(folder / "case.toml")
    units = {"conductivity": r"\watt\metre\tothe{-1}\kelvin\tothe{-1}", "water_content": r"\percent"}
    for key, entry in anew["samples"]["=1+1 <b>&"].items():
        value, expanded = entry["reported"].values()
        assert [stored["samples"]["=1+1 <b>&"][key][part] for part in ("value", "U")] == [
            entry["value"],
            entry["U"],
        ]
        assert f"=1+1 <b>& {entry['label']} {value} {expanded}" in printed
        assert f'{value}</td><td class="n">{expanded}<' in page
        real = f"//dcc:quantity[dcc:name/dcc:content='{entry['label']}']/si:real//*[not(*)]/text()"
        assert tree.xpath(real, namespaces=NAMESPACES)[:3] == [value, units[key], expanded]
    assert set(typed.values()) <= set(tree.itertext())
    assert reader.attachments[f"{certificate.number}.xml"] == [xml]

    listing = (folder / "SHA256SUMS").read_bytes()
    assert hashlib.sha256(listing).hexdigest() in printed
    listed = {line[66:]: line[:64] for line in listing.decode().splitlines()}
    found = {file.relative_to(folder).as_posix(): file for file in folder.rglob("*") if file.is_file()}
    assert listed == {
        path: hashlib.sha256(found[path].read_bytes()).hexdigest() for path in found.keys() - {"SHA256SUMS"}
    }


def test_recompute_agrees_and_would_notice_otherwise(lab):
    certificate = lab.issue(lab.formula())
    address = f"{certificate.get_absolute_url()}recompute/"
    assert "gives the same 1 value(s)" in text(lab.auditor.press(address))
    document = certificate.result.document
    document["samples"]["A"]["y"]["value"] += 1e-5
    Result._base_manager.update(document=document)
    assert "A, y was 0.60651" in errors(lab.auditor.press(address))


def test_any_changed_or_added_byte_fails(lab, tmp_path, capsys):
    pdf, trust = download(lab, lab.issue(lab.formula()), "pdf"), roots()
    assert (verify(pdf, trust).name, verify(pdf, trust).meaning) == ("Quality_manager", "Approved for issue")
    start = pdf.index(b"/Contents <3082") + 11
    end = start + 2 * (4 + int(pdf[start + 4 : start + 8], 16))
    places = [
        0,
        len(pdf) - 1,
        end + 5,
        *range(start, start + 130, 3),
        *random.Random(1).sample(range(len(pdf)), 15),
    ]
    places += range(start + 130, end, 97)  # the signature's own bytes, which it cannot cover
    changed = [pdf[:at] + (b"1" if pdf[at : at + 1] != b"1" else b"2") + pdf[at + 1 :] for at in places]
    changed.append(pdf[:start] + pdf[start:end].lower() + pdf[end:])
    retitled, writer = io.BytesIO(), PdfWriter(io.BytesIO(pdf), incremental=True)
    writer.add_metadata({"/Title": "Another"})
    writer.write(retitled)
    for other in (*changed, pdf + b"\n", pdf[:-1], retitled.getvalue(), b""):
        with pytest.raises(NotValid):
            verify(other, trust)

    stranger = Key.made_for("Test Laboratory").chain[1].public_bytes(serialization.Encoding.PEM)
    for data, pem, status in (
        (pdf, keys.trust_file(), 0),
        (pdf + b" ", keys.trust_file(), 1),
        (pdf, stranger, 1),
        (pdf, b"x", 2),
    ):
        (tmp_path / "a.pdf").write_bytes(data)
        (tmp_path / "a.pem").write_bytes(pem)
        assert main(["verify", str(tmp_path / "a.pdf"), "--trust", str(tmp_path / "a.pem")]) == status
    assert "not trusted" in capsys.readouterr().err


def own_key(private, days=30, signs=True):
    name, now = x509.Name.from_rfc4514_string("CN=Our own"), datetime.now(UTC)
    builder = x509.CertificateBuilder(
        name, name, private.public_key(), 7, now - timedelta(9), now + timedelta(days)
    )
    usage = x509.KeyUsage(signs, False, True, *[False] * 6)
    certificate = builder.add_extension(usage, True).sign(private, hashes.SHA256())
    data = pkcs12.serialize_key_and_certificates(
        b"", private, certificate, None, serialization.BestAvailableEncryption(b"secret")
    )
    return {
        "pkcs12": upload("own.p12", data),
        "pkcs12_password": "secret",
        "password": PASSWORD,
        "reason": "Bought",
    }


def test_a_replaced_or_expired_key_leaves_its_certificates_valid(lab, settings):
    first = lab.issue(lab.formula())
    lab.administrator.send("/keys/", own_key(rsa.generate_private_key(65537, 2048)))
    second, waiting = lab.issue(lab.formula()), lab.formula()
    lab.submit(waiting)
    assert [file.stem for file in settings.KEYS.iterdir()] == [second.key.fingerprint]
    with time_machine.travel(datetime.now(UTC) + timedelta(5000)):
        signers = [verify(files.content(one.pdf), roots()).key for one in (first, second)]
        lab.manager.client.force_login(lab.manager.user)
        assert "signing key has expired" in errors(lab.approve(waiting))
    assert signers == ["Common Name: Test Laboratory", "Common Name: Our own"]


def test_a_key_that_cannot_serve_is_refused_and_the_old_one_stays(lab):
    before, private = keys.current(), rsa.generate_private_key(65537, 2048)
    for typed, message in (
        (own_key(private) | {"pkcs12_password": "other"}, "its password is another"),
        (own_key(private) | {"password": "other"}, "password is wrong"),
        (own_key(private, days=-1), "valid only from"),
        (own_key(private, signs=False), "must allow signatures"),
        (own_key(ec.generate_private_key(ec.SECP256R1())), "needs an RSA key"),
    ):
        assert message in errors(lab.administrator.send("/keys/", typed))
    assert lab.issue(lab.formula()).key == before


def test_the_public_page_knows_one_certificate_and_checks_a_copy(lab):
    first, other = (
        lab.issue(lab.formula({"customer": "Secret Ltd"} | quantity("own_inputs-0-value", x, 0.1)))
        for x in (1, 2)
    )
    pdf, address = download(lab, first, "pdf"), f"/check/{first.token}/"
    assert PdfReader(io.BytesIO(pdf)).pages[0]["/Annots"][0]["/A"]["/URI"] == f"https://lab.example{address}"
    page = Client().get(address).text
    assert "This certificate stands" in page
    assert not any(secret in page for secret in ("Secret", other.number, other.token))
    assert (len(first.token), Client().get(f"/check/{first.number}/").status_code) == (22, 404)
    for copy, verdict in (
        (pdf, "is the one that"),
        (pdf + b" ", "is not this"),
        (download(lab, other, "pdf"), "is not this"),
    ):
        page = Client(enforce_csrf_checks=True).post(address, {"copy": upload("a.pdf", copy)}).text
        assert verdict in page
        assert other.number not in page
    with time_machine.travel(datetime(2030, 1, 1, tzinfo=UTC), tick=False):
        assert [Client().post(address).status_code for _ in range(31)][-2:] == [200, 429]
