from django.contrib.auth.views import LoginView, LogoutView
from django.urls import path

from metrology.accounts import idling, own_views, views
from metrology.accounts.forms import LoginForm

urlpatterns = [
    path(
        "login/", LoginView.as_view(template_name="accounts/login.html", form_class=LoginForm), name="login"
    ),
    path("logout/", LogoutView.as_view(), name="logout"),
    path("presence/", idling.presence, name="presence"),
    path("account/", own_views.account, name="account"),
    path("account/codes/", own_views.one_time_codes, name="codes"),
    path("account/tokens/<int:pk>/revoke/", own_views.revoke, name="token-revoke"),
    path("password/", own_views.password, name="password"),
    path("people/", views.person_list, name="people"),
    path("people/new/", views.person, name="person-new"),
    path("people/<int:pk>/", views.person, name="person-edit"),
    path("laboratory/", views.settings, name="laboratory"),
]
