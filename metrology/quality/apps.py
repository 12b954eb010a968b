from django.apps import AppConfig


class QualityConfig(AppConfig):
    name = "metrology.quality"

    def ready(self) -> None:
        from metrology.jobs.queue import HANDLERS
        from metrology.quality.charts import checking
        from metrology.quality.impact import following, holding, trial
        from metrology.register import keeping
        from metrology.runs import evaluating, validity, workflow

        HANDLERS[trial.KIND] = trial.HANDLER
        validity.OBJECTORS += [holding.objections, checking.objections]
        validity.DOUBTERS.append(holding.doubted)
        evaluating.evaluated.connect(checking.plot_run)
        workflow.ended.connect(following.after_certificate)
        keeping.withdrawn.connect(following.after_record)
