from pypdf import PdfReader

from methods.catalogue import METHODS
from tests.processes import init, metrology


def test_the_demo_exports_certificates_for_both_of_the_papers_sensors_and_every_method(demo_home, tmp_path):
    done = metrology(demo_home, "demo", "--export", "out")
    assert (done.returncode, done.stderr) == (0, "")
    firsts = [PdfReader(file).pages[0].extract_text() for file in sorted((tmp_path / "out").glob("*.pdf"))]
    assert all("DEMONSTRATION" in page for page in firsts)
    for page in firsts:
        assert ("SIMULATED" in page) != ("Sensor 01" in page or "Sensor 02" in page)
    assert all(any(name in page for page in firsts) for name in ("Sensor 01", "Sensor 02"))
    assert all(
        any(method.work[purpose] in page for page in firsts)
        for method in METHODS.values()
        for purpose in list(method.work)[:1]
    )
    assert "holds the demo" in init(demo_home).stderr
