from django.urls import path

from metrology.register import import_views, preview, standard_liquids, views
from metrology.register.models import OutsideCalibration, ReferenceValue
from metrology.web import offers

urlpatterns = [
    path("assets/", views.assets, name="assets"),
    path("assets/new/", views.asset_form, name="asset-new"),
    path("assets/import/", import_views.page, {"kind": "assets"}, name="asset-import"),
    path("assets/<int:pk>/", views.asset, name="asset"),
    path("assets/<int:pk>/edit/", views.asset_form, name="asset-edit"),
    path("assets/<int:pk>/events/new/", views.event_form, name="event-new"),
    path("assets/<int:pk>/outside/new/", views.outside_form, name="outside-new"),
    path("outside/<int:pk>/", views.outside, name="outside"),
    path("outside/<int:pk>/values/new/", views.outside_value_form, name="outside-value-new"),
    path(
        "outside/<int:pk>/withdraw/", views.withdrawal, {"model": OutsideCalibration}, name="outside-withdraw"
    ),
    path("lots/", views.lots, name="lots"),
    path("lots/new/", views.lot_form, name="lot-new"),
    path("lots/standard/", standard_liquids.page, name="lot-standard"),
    path("lots/import/", import_views.page, {"kind": "lots"}, name="lot-import"),
    path("values/import/", import_views.page, {"kind": "titrations"}, name="value-import"),
    path("lots/<int:pk>/", views.lot, name="lot"),
    path("lots/<int:pk>/edit/", views.lot_form, name="lot-edit"),
    path("lots/<int:pk>/values/new/", views.lot_value_form, name="lot-value-new"),
    path("values/<int:pk>/withdraw/", views.withdrawal, {"model": ReferenceValue}, name="value-withdraw"),
    path("liquids/", views.liquids, name="liquids"),
    path("choices/", offers.choices, name="choices"),
    path("files/preview/", preview.files_understood, name="preview"),
    path("files/<int:pk>/", views.download, name="file"),
]
