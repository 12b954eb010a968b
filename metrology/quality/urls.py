from django.urls import path

from metrology.quality import views

urlpatterns = [
    path("capabilities/", views.capabilities, name="capabilities"),
    path("capabilities/new/", views.capability, name="capability-new"),
    path("capabilities/<int:pk>/", views.capability, name="capability-edit"),
]
