from django.urls import include, path

from metrology.agenda import views as agenda
from metrology.web import views

urlpatterns = [
    path("", agenda.home, name="home"),
    path("healthz", views.health, name="health"),
    path("", include("metrology.accounts.urls")),
    path("", include("metrology.register.urls")),
    path("quality/", include("metrology.quality.urls")),
    path("runs/", include("metrology.runs.urls")),
    path("", include("metrology.acquisition.urls")),
    path("", include("certificates.urls")),
    path("api/", include("api.urls")),
]
handler500 = "api.conventions.errors.server_error"
