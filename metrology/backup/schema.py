"""Which migrations a database has had, against those that this version knows."""

from collections.abc import Collection

from django.apps.registry import Apps
from django.db import connection
from django.db.migrations.executor import MigrationExecutor
from django.db.migrations.loader import MigrationLoader
from django.db.migrations.recorder import MigrationRecorder

from methods.refusal import Refusal

Migration = tuple[str, str]


def applied() -> set[Migration]:
    return set(MigrationRecorder(connection).applied_migrations())


def pending(had: Collection[Migration], holder: str = "the database") -> set[Migration]:
    known = set(MigrationLoader(None).graph.nodes)
    if unknown := set(had) - known:
        raise Refusal(
            f"{holder} belongs to a newer version of the software: this one does not know its migration "
            f"{'.'.join(min(unknown))}. Upgrade to open it."
        )
    return known - set(had)


def models_after(had: Collection[Migration]) -> Apps:
    return MigrationLoader(None).project_state(sorted(had)).apps


def build(had: Collection[Migration]) -> Apps:
    """In an empty database. No `post_migrate` hook runs, so none adds rows or guards to the tables."""
    executor = MigrationExecutor(connection)
    whole = executor.migration_plan(executor.loader.graph.leaf_nodes(), clean_start=True)
    plan = [step for step in whole if (step[0].app_label, step[0].name) in had]
    return executor.migrate(sorted(had), plan).apps
