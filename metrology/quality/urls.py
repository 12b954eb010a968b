from django.urls import path

from metrology.quality import capabilities
from metrology.quality.charts import views as charts
from metrology.quality.drift import views as drift
from metrology.quality.impact import views as impact
from metrology.quality.proficiency import views as proficiency

urlpatterns = [
    path("nonconformities/", impact.nonconformity_list, name="nonconformities"),
    path("nonconformities/new/", impact.new, name="nonconformity-new"),
    path("nonconformities/<int:pk>/", impact.detail, name="nonconformity"),
    path("nonconformities/<int:pk>/edit/", impact.edit, name="nonconformity-edit"),
    path("nonconformities/<int:pk>/correct/", impact.correct, name="nonconformity-correct"),
    path("nonconformities/<int:pk>/evaluate/", impact.evaluate, name="nonconformity-evaluate"),
    path("nonconformities/<int:pk>/progress/", impact.progress, name="nonconformity-progress"),
    path("nonconformities/<int:pk>/decide/", impact.decide, name="nonconformity-decide"),
    path("nonconformities/<int:pk>/close/", impact.close, name="nonconformity-close"),
    path("drift/<int:pk>/", drift.page, name="asset-drift"),
    path("drift/<int:pk>/probes/<int:number>/", drift.page, name="probe-drift"),
    path("drift/<int:pk>/limit/", drift.set_limit, name="asset-drift-limit"),
    path("charts/", charts.chart_list, name="charts"),
    path("charts/new/", charts.new, name="chart-new"),
    path("charts/<int:pk>/", charts.detail, name="chart"),
    path("charts/<int:pk>/end/", charts.end, name="chart-end"),
    path("checks/<int:pk>/decide/", charts.decide, name="point-decide"),
    path("proficiency/", proficiency.history, name="proficiency"),
    path("proficiency/of-run/<int:pk>/", proficiency.new, name="proficiency-new"),
    path("proficiency/<int:pk>/withdraw/", proficiency.withdraw, name="round-withdraw"),
    path("capabilities/", capabilities.capability_list, name="capabilities"),
    path("capabilities/new/", capabilities.edit, name="capability-new"),
    path("capabilities/<int:pk>/", capabilities.edit, name="capability-edit"),
]
