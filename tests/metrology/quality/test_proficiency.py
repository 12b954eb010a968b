from datetime import date, timedelta

from pytest import approx

from metrology.quality.models import Round
from tests.laboratory import errors, quantity, text

ABOUT = {"kind": "test", "provider": "A provider", "name": "Round 1", "ours": 0}


def test_en_and_zeta_by_iso_13528_and_only_for_an_approved_result(lab):
    run = lab.formula(quantity("own_inputs-0-value", 10, 0.3) | {"work_date": date.today() - timedelta(2)})
    address = f"/quality/proficiency/of-run/{run.pk}/"
    page = lab.manager.send(address, ABOUT | quantity("assigned", 10, 0.8, "U"))
    assert "has no standing certificate" in errors(page)
    lab.issue(run)
    for assigned, en, zeta, verdict in ((9.5, 0.5, 1, "satisfactory"), (11.6, -1.6, -3.2, "unsatisfactory")):
        found = lab.manager.add(Round, address, ABOUT | quantity("assigned", assigned, 0.8, "U"))
        assert (found.scores.en, found.scores.zeta) == approx((en, zeta), rel=1e-4)
        assert found.verdict == verdict
    assert f">{found}<" in text(lab.manager.open("/"))
    lab.manager.send(
        "/quality/nonconformities/new/", {"asset": lab.asset().pk, "finding": f"{found} failed."}
    )
    assert f">{found}<" not in text(lab.manager.open("/"))
    page = text(lab.manager.send(f"/quality/proficiency/{found.pk}/withdraw/", {"reason": "Mistyped"}))
    assert all(words in page for words in ("+0.50", "Mistyped", "En of each round"))
