import django.db.models.deletion
from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("register", "0001_initial"),
    ]

    operations = [
        migrations.AlterField(
            model_name="referencevalue",
            name="corrects",
            field=models.ForeignKey(
                blank=True,
                db_index=False,
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="corrections",
                to="register.referencevalue",
            ),
        ),
        migrations.AddIndex(
            model_name="referencevalue",
            index=models.Index(
                condition=models.Q(("corrects__isnull", False)), fields=["corrects"], name="corrections"
            ),
        ),
    ]
