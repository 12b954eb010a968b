from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("runs", "0004_unfinished_forms_and_orders"),
    ]

    operations = [
        migrations.AlterField(
            model_name="run",
            name="state",
            field=models.CharField(
                choices=[
                    ("draft", "Draft"),
                    ("acquiring", "Acquiring"),
                    ("evaluating", "Evaluating"),
                    ("evaluated", "Evaluated"),
                    ("failed", "Failed"),
                    ("submitted", "Submitted"),
                    ("returned", "Returned"),
                    ("approved", "Approved"),
                    ("superseded", "Superseded"),
                    ("withdrawn", "Withdrawn"),
                    ("checked", "Checked"),
                    ("abandoned", "Abandoned"),
                ],
                default="draft",
                max_length=20,
            ),
        ),
        migrations.AddIndex(
            model_name="run",
            index=models.Index(fields=["state", "id"], name="runs_run_state_2b0a8b_idx"),
        ),
    ]
