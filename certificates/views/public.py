"""What anyone with a certificate's QR code may see: that one certificate's standing, and no other's."""

import hashlib
import time

from django.contrib.auth.decorators import login_not_required
from django.core.cache import cache
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.views.decorators.cache import never_cache
from django.views.decorators.csrf import csrf_exempt
from django.views.decorators.http import require_http_methods, require_safe

from certificates import keys
from certificates.models import Certificate
from certificates.signature.verifying import MAX_BYTES

COPIES_A_MINUTE = 30


@login_not_required
@csrf_exempt  # it changes nothing, and so needs no cookie
@never_cache
@require_http_methods(["GET", "HEAD", "POST"])
def check(request: HttpRequest, token: str) -> HttpResponse:
    certificate, verdict = get_object_or_404(Certificate, token=token), ""
    if request.method == "POST":
        verdict = _verdict(request, certificate)
    context = {"certificate": certificate, "verdict": verdict, "megabytes": MAX_BYTES // 10**6}
    response = render(request, "certificates/check.html", context, status=429 if verdict == "often" else 200)
    response["X-Robots-Tag"] = "noindex"
    return response


@login_not_required
@require_safe
def trust(request: HttpRequest) -> HttpResponse:
    headers = {"Content-Disposition": 'attachment; filename="lab-root.pem"'}
    return HttpResponse(keys.trust_file(), content_type="application/x-pem-file", headers=headers)


def _verdict(request: HttpRequest, certificate: Certificate) -> str:
    """The copy is hashed, and neither parsed nor kept."""
    cache.add(counter := f"copies-{certificate.pk}-{time.time() // 60}", 0, 120)
    if cache.incr(counter) > COPIES_A_MINUTE:
        return "often"
    if int(request.headers.get("Content-Length") or 0) > MAX_BYTES:
        return "large"
    if (copy := request.FILES.get("copy")) is None:
        return "none"
    digest = hashlib.sha256()
    for chunk in copy.chunks():
        digest.update(chunk)
    return "same" if digest.hexdigest() in (certificate.pdf.sha256, certificate.dcc.sha256) else "other"
