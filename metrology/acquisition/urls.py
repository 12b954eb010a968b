from django.urls import path

from metrology.acquisition import samples, views

urlpatterns = [
    path("samples/<slug:method>/<slug:key>/", samples.download, name="sample-file"),
    path("runs/<int:pk>/acquire/<slug:procedure>/", views.start, name="run-acquire"),
    path("acquisitions/<int:pk>/stop/", views.stop, name="acquisition-stop"),
    path("acquisitions/<int:pk>/progress/", views.progress, name="acquisition-progress"),
    path("acquisitions/<int:pk>/plot.svg", views.plot, name="acquisition-plot"),
    path("acquisitions/files/<int:pk>/use/", views.use, name="acquired-use"),
    path("assets/<int:pk>/test/", views.test, name="asset-test"),
    path("assets/<int:pk>/test/progress/", views.test_progress, name="asset-test-progress"),
    path("assets/<int:pk>/is-off/", views.confirm_off, name="asset-off"),
]
