"""A signing key with its certificates: made here, or the laboratory's own."""

from dataclasses import dataclass
from datetime import UTC, datetime, timedelta

from cryptography import x509
from cryptography.exceptions import UnsupportedAlgorithm
from cryptography.hazmat.primitives import hashes, serialization
from cryptography.hazmat.primitives.asymmetric import ec, rsa
from cryptography.hazmat.primitives.serialization import pkcs12
from cryptography.x509.oid import NameOID

from methods.refusal import Refusal

BITS, LEAST_BITS, MOST_BITS, YEARS = 3072, 2048, 8192, 10
MAX_PKCS12, MAX_CHAIN = 100_000, 10
PEM = serialization.Encoding.PEM
_USAGES = (
    *("digital_signature", "content_commitment", "key_encipherment", "data_encipherment", "key_agreement"),
    *("key_cert_sign", "crl_sign", "encipher_only", "decipher_only"),
)


@dataclass(frozen=True)
class Key:
    private: rsa.RSAPrivateKey
    chain: tuple[x509.Certificate, ...]
    """Its own certificate first."""

    @classmethod
    def made_for(cls, laboratory: str) -> "Key":
        """Under a root of its own. The root's key is thrown away, so it vouches for this key alone."""
        private, roots = rsa.generate_private_key(65537, BITS), ec.generate_private_key(ec.SECP384R1())
        name = laboratory.encode()[:50].decode(errors="ignore")
        serial, start = x509.random_serial_number(), datetime.now(UTC) - timedelta(days=1)
        issuer, subject = (
            x509.Name([x509.NameAttribute(NameOID.COMMON_NAME, text)])
            for text in (f"{name} root {serial % 10**6}", name)
        )

        def issue(
            to: x509.Name, public: rsa.RSAPublicKey | ec.EllipticCurvePublicKey, *usages: str
        ) -> x509.Certificate:
            is_root = to == issuer
            builder = x509.CertificateBuilder(
                issuer, to, public, serial // 2 + is_root, start, start + timedelta(365 * YEARS)
            )
            for extension, critical in (
                (x509.BasicConstraints(is_root, 0 if is_root else None), True),
                (x509.KeyUsage(*(usage in usages for usage in _USAGES)), True),
                (x509.SubjectKeyIdentifier.from_public_key(public), False),
                (x509.AuthorityKeyIdentifier.from_issuer_public_key(roots.public_key()), False),
            ):
                builder = builder.add_extension(extension, critical)
            return builder.sign(roots, hashes.SHA384())

        own = issue(subject, private.public_key(), "digital_signature", "content_commitment")
        return cls(private, (own, issue(issuer, roots.public_key(), "key_cert_sign", "crl_sign")))

    @classmethod
    def from_pkcs12(cls, data: bytes, password: str) -> "Key":
        if len(data) > MAX_PKCS12:
            raise Refusal(f"A PKCS#12 file may have {MAX_PKCS12 // 1000} kB.")
        try:
            private, own, others = pkcs12.load_key_and_certificates(data, password.encode() or None)
        except (ValueError, UnsupportedAlgorithm):
            raise Refusal("This is no PKCS#12 file, or its password is another.") from None
        if private is None or own is None:
            raise Refusal("This file does not hold both a private key and its certificate.")
        if not isinstance(private, rsa.RSAPrivateKey) or not LEAST_BITS <= private.key_size <= MOST_BITS:
            raise Refusal(f"PDF/A-3 needs an RSA key here, of {LEAST_BITS} to {MOST_BITS} bits.")
        if not own.not_valid_before_utc <= datetime.now(UTC) <= own.not_valid_after_utc:
            span = f"{own.not_valid_before_utc:%Y-%m-%d} to {own.not_valid_after_utc:%Y-%m-%d}"
            raise Refusal(f"Its certificate is valid only from {span}.")
        for usage in (one.value for one in own.extensions if isinstance(one.value, x509.KeyUsage)):
            if not (usage.digital_signature or usage.content_commitment):
                raise Refusal("Its certificate must allow signatures.")
        return cls(private, tuple(dict.fromkeys([own, *others[:MAX_CHAIN]])))

    @classmethod
    def from_pem(cls, data: bytes) -> "Key":
        """Of our own writing, so the slow check of the key is skipped."""
        private = serialization.load_pem_private_key(data, None, unsafe_skip_rsa_key_validation=True)
        assert isinstance(private, rsa.RSAPrivateKey)
        return cls(private, tuple(x509.load_pem_x509_certificates(data)))

    def pem(self) -> bytes:
        private = self.private.private_bytes(
            PEM, serialization.PrivateFormat.PKCS8, serialization.NoEncryption()
        )
        return private + b"".join(one.public_bytes(PEM) for one in self.chain)

    @property
    def fingerprint(self) -> str:
        return self.chain[0].fingerprint(hashes.SHA256()).hex()
