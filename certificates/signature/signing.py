"""Signs a PDF as a whole, by PAdES."""

import hashlib
import io
from collections.abc import Iterable

from asn1crypto import algos, x509
from cryptography.hazmat.primitives import hashes, serialization
from cryptography.hazmat.primitives.asymmetric import padding
from pyhanko.pdf_utils import generic
from pyhanko.pdf_utils.writer import BasePdfFileWriter, PageObject, PdfFileWriter
from pyhanko.sign import fields, signers
from pyhanko_certvalidator.registry import SimpleCertificateStore

from certificates.signature.key import Key

CHAIN = "/MetrologySigners"
"""In the catalog: a hash of the certificates in the signature, which the signature does not cover itself."""
DIGEST, MECHANISM = "sha256", {"algorithm": "sha256_rsa"}


def sign(writer: BasePdfFileWriter, key: Key, name: str, meaning: str) -> bytes:
    signer = _Signer(key)
    writer.root[CHAIN] = generic.pdf_string(chain_hash(signer.chain))
    about = signers.PdfSignatureMetadata(
        field_name="Approval",
        md_algorithm=DIGEST,
        name=name,
        reason=meaning,
        subfilter=fields.SigSeedSubFilter.PADES,
    )
    return signers.sign_pdf(writer, about, signer, output=io.BytesIO()).getvalue()


def trial(key: Key) -> bytes:
    writer = PdfFileWriter(stream_xrefs=False)
    writer.insert_page(PageObject([], (0, 0, 10, 10)))
    return sign(writer, key, "Nobody", "A trial of the key")


def chain_hash(chain: Iterable[x509.Certificate]) -> str:
    return hashlib.sha256(b"".join(sorted(one.dump() for one in chain))).hexdigest()


class _Signer(signers.Signer):
    """pyHanko's own would load and check the key anew for each signature, which takes half a second."""

    def __init__(self, key: Key) -> None:
        self.key = key
        self.chain = [
            x509.Certificate.load(one.public_bytes(serialization.Encoding.DER)) for one in key.chain
        ]
        super().__init__(
            signing_cert=self.chain[0],
            cert_registry=SimpleCertificateStore.from_certs(self.chain[1:]),
            signature_mechanism=algos.SignedDigestAlgorithm(MECHANISM),
        )

    async def async_sign_raw(self, data: bytes, digest_algorithm: str, dry_run: bool = False) -> bytes:
        return self.key.private.sign(data, padding.PKCS1v15(), hashes.SHA256())
