"""Work in the background."""

from api.conventions.resource import Fields, Records
from metrology.jobs.models import Job


class JobSerializer(Fields):
    class Meta:
        model = Job
        fields = ["id", "kind", "subject", "state", "attempts", "progress", "step", "failure"]


class Jobs(Records):
    """What a job gives stands in its subject: for the kind `evaluate`, in the run."""

    queryset, serializer_class = Job.objects.all(), JobSerializer
    filterset_fields = ["kind", "subject", "state"]
