from django.urls import path

from certificates import views

urlpatterns = [
    path("review/", views.queue, name="queue"),
    path("review/<int:pk>/", views.decide, name="review"),
    path("runs/<int:pk>/draft.pdf", views.draft, name="draft"),
    path("certificates/", views.certificate_list, name="certificates"),
    path("certificates/<slug:number>/", views.detail, name="certificate"),
    path("certificates/<slug:number>.pdf", views.pdf, name="certificate-pdf"),
]
