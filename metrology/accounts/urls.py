from django.contrib.auth.views import LoginView, LogoutView
from django.urls import path

from metrology.accounts import views
from metrology.accounts.forms import LoginForm

urlpatterns = [
    path(
        "login/", LoginView.as_view(template_name="accounts/login.html", form_class=LoginForm), name="login"
    ),
    path("logout/", LogoutView.as_view(), name="logout"),
    path("password/", views.password, name="password"),
    path("people/", views.person_list, name="people"),
    path("people/new/", views.person, name="person-new"),
    path("people/<int:pk>/", views.person, name="person-edit"),
    path("laboratory/", views.settings, name="laboratory"),
]
