from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("register", "0002_index_of_corrections"),
    ]

    operations = [
        migrations.AlterField(
            model_name="outsidecalibration",
            name="number",
            field=models.CharField(db_index=True, max_length=100, verbose_name="certificate number"),
        ),
        migrations.AddIndex(
            model_name="asset",
            index=models.Index(fields=["serial", "id"], name="register_as_serial_20a239_idx"),
        ),
        migrations.AddIndex(
            model_name="asset",
            index=models.Index(fields=["kind", "id"], name="register_as_kind_5dcfbf_idx"),
        ),
        migrations.AddIndex(
            model_name="asset",
            index=models.Index(fields=["kind", "name"], name="register_as_kind_8e483d_idx"),
        ),
    ]
