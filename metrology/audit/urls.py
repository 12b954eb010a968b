from django.urls import path

from metrology.audit import views

urlpatterns = [path("", views.trail, name="audit")]
