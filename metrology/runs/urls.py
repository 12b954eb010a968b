from django.urls import path

from metrology.runs import form_views, views

urlpatterns = [
    path("", views.run_list, name="runs"),
    path("new/", form_views.choose, name="run-choose"),
    path("new/<slug:method>/<slug:purpose>/", form_views.new, name="run-new"),
    path("<int:pk>/", views.detail, name="run"),
    path("<int:pk>/edit/", form_views.edit, name="run-edit"),
    path("<int:pk>/repeat/", form_views.repeat, name="run-repeat"),
    path("unfinished/discard/", form_views.discard, name="run-discard"),
    path("<int:pk>/progress/", views.progress, name="run-progress"),
    path("<int:pk>/probes/", views.probe_statuses, name="run-probes"),
    path("<int:pk>/evaluate/", views.evaluate, name="run-evaluate"),
    path("<int:pk>/abandon/", views.abandon, name="run-abandon"),
    path("<int:pk>/submit/", views.submit, name="run-submit"),
    path("<int:pk>/results/<int:number>/", views.result, name="result"),
    path("<int:pk>/results/<int:number>/result.json", views.result_json, name="result-json"),
    path("<int:pk>/results/<int:number>/chain/", views.chain_page, name="chain"),
    path("<int:pk>/results/<int:number>/plots/<int:index>.svg", views.plot, name="plot"),
    path("of-asset/<int:pk>/probes/<int:number>/", views.probe, name="probe"),
    path("of-lot/<int:pk>/", views.lot_comparison, name="lot-comparison"),
]
