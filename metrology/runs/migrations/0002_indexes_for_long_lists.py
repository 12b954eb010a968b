import django.db.models.deletion
from django.conf import settings
from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("register", "0001_initial"),
        ("runs", "0001_initial"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.AlterField(
            model_name="link",
            name="asset",
            field=models.ForeignKey(
                db_index=False,
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="links",
                to="register.asset",
            ),
        ),
        migrations.AlterField(
            model_name="link",
            name="calibration",
            field=models.ForeignKey(
                db_index=False,
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="users",
                to="runs.result",
            ),
        ),
        migrations.AlterField(
            model_name="link",
            name="lot",
            field=models.ForeignKey(
                db_index=False,
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="links",
                to="register.lot",
            ),
        ),
        migrations.AlterField(
            model_name="link",
            name="value",
            field=models.ForeignKey(
                db_index=False,
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="links",
                to="register.referencevalue",
            ),
        ),
        migrations.AddIndex(
            model_name="link",
            index=models.Index(fields=["calibration", "result"], name="runs_link_calibra_6ec461_idx"),
        ),
        migrations.AddIndex(
            model_name="link",
            index=models.Index(fields=["lot", "result"], name="runs_link_lot_id_cc72ab_idx"),
        ),
        migrations.AddIndex(
            model_name="link",
            index=models.Index(fields=["value", "result"], name="runs_link_value_i_038d0f_idx"),
        ),
        migrations.AddIndex(
            model_name="link",
            index=models.Index(fields=["asset", "result"], name="runs_link_asset_i_552197_idx"),
        ),
        migrations.AddIndex(
            model_name="run",
            index=models.Index(fields=["item", "purpose", "work_date"], name="runs_run_item_id_c9536d_idx"),
        ),
        migrations.AddIndex(
            model_name="run",
            index=models.Index(fields=["method", "purpose", "id"], name="runs_run_method_84203d_idx"),
        ),
        migrations.AddIndex(
            model_name="run",
            index=models.Index(fields=["purpose", "id"], name="runs_run_purpose_4b5cbf_idx"),
        ),
    ]
