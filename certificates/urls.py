from django.urls import path

from certificates import labelling
from certificates.auditing import views as auditing
from certificates.views import dcc_import, issued, labels, public, review, search, settings

urlpatterns = [
    path("search/", search.page, name="search"),
    path("review/", review.queue, name="queue"),
    path("review/<int:pk>/", review.decide, name="review"),
    path("runs/<int:pk>/draft.pdf", review.draft, name="draft"),
    path("certificates/", issued.certificate_list, name="certificates"),
    path("certificates/<slug:number>/", issued.detail, name="certificate"),
    path("certificates/<slug:number>.pdf", issued.pdf, name="certificate-pdf"),
    path("certificates/<slug:number>.xml", issued.dcc, name="certificate-dcc"),
    path("certificates/<slug:number>.zip", issued.bundle, name="certificate-bundle"),
    path("certificates/<slug:number>/recompute/", issued.recompute, name="certificate-recompute"),
    path("certificates/<slug:number>/progress/", issued.progress, name="certificate-progress"),
    path("certificates/<slug:number>/amend/", issued.amend, name="certificate-amend"),
    path("certificates/<slug:number>/withdraw/", issued.withdraw, name="certificate-withdraw"),
    path("certificates/<slug:number>/audit-pack/", auditing.certificate_pack, name="certificate-pack"),
    path("audit/", auditing.trail, name="audit"),
    path("audit/integrity/", auditing.check, name="integrity"),
    path("audit/integrity/progress/", auditing.progress, name="integrity-progress"),
    path("audit/pack/", auditing.period_pack, name="period-pack"),
    path("check/<slug:token>/", public.check, name="check"),
    path("lab-root.pem", public.trust, name="trust"),
    path("letterhead/", settings.letterhead, name="letterhead"),
    path("keys/", settings.signing_keys, name="keys"),
    path("assets/labels.pdf", labels.sheet, {"of": labelling.of_assets}, name="asset-labels"),
    path("lots/labels.pdf", labels.sheet, {"of": labelling.of_lots}, name="lot-labels"),
    path("assets/<int:pk>/outside/dcc/", dcc_import.page, name="asset-dcc"),
]
