from django.apps import AppConfig


class QualityConfig(AppConfig):
    name = "metrology.quality"

    def ready(self) -> None:
        from metrology.jobs.queue import HANDLERS
        from metrology.quality.charts import checking
        from metrology.quality.impact import holding, trial
        from metrology.runs import evaluating, validity

        HANDLERS[trial.KIND] = trial.HANDLER
        validity.OBJECTORS += [holding.objections, checking.objections]
        evaluating.evaluated.connect(checking.plot_run)
