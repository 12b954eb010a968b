from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("register", "0002_index_of_corrections"),
        ("runs", "0002_indexes_for_long_lists"),
    ]

    operations = [
        migrations.AddIndex(
            model_name="link",
            index=models.Index(fields=["asset", "role", "result"], name="runs_link_asset_i_63010b_idx"),
        ),
    ]
