from typing import Any

from django.urls import include, path, re_path
from rest_framework.routers import SimpleRouter

from api.conventions import errors, schema
from api.resources import (
    accounts,
    acquisitions,
    assets,
    audit,
    capabilities,
    certificates,
    charts,
    drift,
    files,
    impact,
    imports,
    jobs,
    laboratory,
    lots,
    proficiency,
    results,
    runs,
)

router = SimpleRouter(use_regex_path=False)
for prefix, resource in {
    "tokens": accounts.Tokens,
    "files": files.Files,
    "assets": assets.Assets,
    "asset-events": assets.AssetEvents,
    "outside-calibrations": assets.OutsideCalibrations,
    "lots": lots.Lots,
    "reference-values": lots.ReferenceValues,
    "imports": imports.Imports,
    "runs": runs.Runs,
    "acquisitions": acquisitions.Acquisitions,
    "jobs": jobs.Jobs,
    "results": results.Results,
    "certificates": certificates.Certificates,
    "nonconformities": impact.Nonconformities,
    "drift": drift.Drift,
    "control-charts": charts.ControlCharts,
    "control-points": charts.ControlPoints,
    "rounds": proficiency.Rounds,
    "capabilities": capabilities.Capabilities,
    "audit": audit.AuditTrail,
    "people": accounts.People,
    "keys": laboratory.Keys,
}.items():
    router.register(prefix, resource, basename=prefix)

_ONLY_ONE: dict[str, Any] = {"get": "retrieve", "patch": "partial_update"}
version_1 = [
    path("schema/", schema.schema, name="schema"),
    path("docs/", schema.docs, name="docs"),
    *router.urls,
    path("me/", accounts.Me.as_view({"get": "retrieve"}), name="me"),
    path("me/agenda/", accounts.Me.as_view({"get": "agenda"}), name="me-agenda"),
    path("me/password/", accounts.Me.as_view({"post": "password"}), name="me-password"),
    path("literature/", lots.Literature.as_view({"get": "retrieve"}), name="literature"),
    path("laboratory/", laboratory.Settings.as_view(_ONLY_ONE), name="laboratory"),
    path("letterhead/", laboratory.Letterheads.as_view(_ONLY_ONE), name="letterhead"),
]
app_name = "api"
urlpatterns = [path("v1/", include(version_1)), re_path("", errors.no_route, name="no-route")]
