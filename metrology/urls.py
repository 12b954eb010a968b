from django.urls import include, path

from metrology.web import views

urlpatterns = [
    path("", views.home, name="home"),
    path("healthz", views.health, name="health"),
    path("", include("metrology.accounts.urls")),
    path("", include("metrology.register.urls")),
    path("audit/", include("metrology.audit.urls")),
    path("quality/", include("metrology.quality.urls")),
    path("runs/", include("metrology.runs.urls")),
    path("", include("metrology.acquisition.urls")),
    path("", include("certificates.urls")),
]
