"""Whether a PDF is, byte for byte, one that a trusted key signed. Without any network."""

import io
import logging
from dataclasses import dataclass
from datetime import datetime

from asn1crypto import cms, pem, x509
from pyhanko.pdf_utils.reader import PdfFileReader
from pyhanko.sign.validation import EmbeddedPdfSignature, KeyUsageConstraints, validate_pdf_signature
from pyhanko.sign.validation.status import SignatureCoverageLevel
from pyhanko_certvalidator import ValidationContext

from certificates.signature.signing import CHAIN, DIGEST, MECHANISM, chain_hash
from methods.refusal import Refusal

MAX_BYTES = 100_000_000
_USAGE = KeyUsageConstraints({"digital_signature", "non_repudiation"}, match_all_key_usages=False)
for _library in ("pyhanko", "pyhanko_certvalidator"):  # they log each finding with a traceback
    logging.getLogger(_library).setLevel(logging.CRITICAL)


class NotValid(Refusal):
    pass


@dataclass(frozen=True)
class Signed:
    title: str
    key: str
    name: str
    meaning: str
    at: datetime


def trusted(data: bytes) -> list[x509.Certificate]:
    try:
        found = [
            x509.Certificate.load(der) for kind, _, der in pem.unarmor(data, True) if kind == "CERTIFICATE"
        ]
        if all(one.native for one in found) and found:
            return found
    except (ValueError, TypeError):
        pass
    raise Refusal("it holds no certificate in PEM form.")


def verify(data: bytes, roots: list[x509.Certificate]) -> Signed:
    """As of the signing time, or a certificate would expire with its key."""
    try:
        reader = PdfFileReader(io.BytesIO(data))
        if len(signatures := reader.embedded_signatures) != 1:
            raise NotValid("it has been signed again." if signatures else "it is not signed.")
        signature = signatures[0]
        signed_at = signature.self_reported_timestamp
        context = ValidationContext(trust_roots=roots, moment=signed_at, allow_fetching=False)
        status = validate_pdf_signature(signature, context, key_usage_settings=_USAGE, skip_diff=True)
        if not (status.intact and status.valid and signed_at):
            raise NotValid("it was changed after it was signed.")
        if status.coverage != SignatureCoverageLevel.ENTIRE_FILE:
            raise NotValid("something was added after it was signed.")
        if not _is_as_written(data, signature, str(reader.root[CHAIN])):
            raise NotValid("its signature was changed.")
        key = signature.signer_cert.subject.human_friendly
        if not status.trusted:
            raise NotValid(f"it is signed by a key that is not trusted, or was not valid then ({key}).")
        about = signature.sig_object
        return Signed(
            str(reader.document_meta_view.title), key, str(about["/Name"]), str(about["/Reason"]), signed_at
        )
    except NotValid:
        raise
    except Exception:  # a damaged file can fail anywhere in the parser
        raise NotValid("it is damaged, or is no signed certificate.") from None


def _is_as_written(data: bytes, signature: EmbeddedPdfSignature, signers: str) -> bool:
    """A signature cannot cover its own bytes. So they are built anew from the parts that are vouched for."""
    own, info = signature.signer_cert, signature.signer_info
    chain = [one.chosen for one in signature.signed_data["certificates"]]
    digest = {"algorithm": DIGEST}
    signer = {
        "version": "v1",
        "sid": {"issuer_and_serial_number": {"issuer": own.issuer, "serial_number": own.serial_number}},
        "digest_algorithm": digest,
        "signed_attrs": info["signed_attrs"],
        "signature_algorithm": MECHANISM,
        "signature": info["signature"].native,
    }
    content = {
        "version": "v1",
        "digest_algorithms": [digest],
        "encap_content_info": {"content_type": "data"},
        "certificates": chain,
        "signer_infos": [signer],
    }
    expected = (
        cms.ContentInfo({"content_type": "signed_data", "content": content}).dump().hex().upper().encode()
    )
    _, start, end, _ = signature.byte_range
    return (
        chain_hash(chain) == signers
        and data[start:end] == b"<" + expected.ljust(end - start - 2, b"0") + b">"
    )
