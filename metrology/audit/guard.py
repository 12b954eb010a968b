"""Triggers by which the database itself lets the trail only grow, at its end."""

from django.db import connection

_REFUSAL = "The audit trail is only ever added to."
_OUT_OF_TURN = "NEW.sequence <> (SELECT COALESCE(MAX(sequence), 0) + 1 FROM audit_entry)"
_SQLITE = {
    "audit_no_update": "BEFORE UPDATE ON audit_entry",
    "audit_no_delete": "BEFORE DELETE ON audit_entry",
    # This one also stops INSERT OR REPLACE, which deletes without firing a trigger.
    "audit_in_turn": f"BEFORE INSERT ON audit_entry WHEN {_OUT_OF_TURN}",
}
_POSTGRESQL = {
    "audit_no_change": "BEFORE UPDATE OR DELETE OR TRUNCATE ON audit_entry FOR EACH STATEMENT",
    "audit_in_turn": "BEFORE INSERT ON audit_entry FOR EACH ROW",
}
_FUNCTION = f"""
    CREATE OR REPLACE FUNCTION audit_guard() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN
        IF TG_OP <> 'INSERT' THEN RAISE EXCEPTION '{_REFUSAL}'; END IF;
        IF {_OUT_OF_TURN} THEN RAISE EXCEPTION '{_REFUSAL}'; END IF;
        RETURN NEW;
    END $$"""


def install() -> list[str]:
    """After every `migrate`, since SQLite drops a table's triggers when it alters it. Gives those added."""
    if "audit_entry" not in connection.introspection.table_names():
        return []
    absent = missing()
    with connection.cursor() as cursor:
        for name in absent:
            if connection.vendor == "sqlite":
                cursor.execute(
                    f"CREATE TRIGGER {name} {_SQLITE[name]} BEGIN SELECT RAISE(ABORT, '{_REFUSAL}'); END"
                )
            else:
                cursor.execute(_FUNCTION)
                cursor.execute(
                    f"CREATE OR REPLACE TRIGGER {name} {_POSTGRESQL[name]} EXECUTE FUNCTION audit_guard()"
                )
                cursor.execute(f"ALTER TABLE audit_entry ENABLE ALWAYS TRIGGER {name}")
    return absent


def missing() -> list[str]:
    is_sqlite = connection.vendor == "sqlite"
    with connection.cursor() as cursor:
        cursor.execute(
            "SELECT name FROM sqlite_master WHERE type = 'trigger'"
            if is_sqlite
            else "SELECT tgname FROM pg_trigger WHERE tgrelid = 'audit_entry'::regclass AND tgenabled = 'A'"
        )
        present = {name for (name,) in cursor.fetchall()}
    return [name for name in (_SQLITE if is_sqlite else _POSTGRESQL) if name not in present]
