from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("audit", "0001_initial"),
    ]

    operations = [
        migrations.RemoveIndex(
            model_name="entry",
            name="audit_entry_record__f9f384_idx",
        ),
        migrations.AlterField(
            model_name="entry",
            name="at",
            field=models.DateTimeField(),
        ),
        migrations.AddIndex(
            model_name="entry",
            index=models.Index(
                fields=["record_id", "record_type", "sequence"], name="audit_entry_record__03d369_idx"
            ),
        ),
        migrations.AddIndex(
            model_name="entry",
            index=models.Index(fields=["actor", "action", "sequence"], name="audit_entry_actor_7f864f_idx"),
        ),
        migrations.AddIndex(
            model_name="entry",
            index=models.Index(fields=["at", "sequence"], name="audit_entry_at_f0e83c_idx"),
        ),
    ]
