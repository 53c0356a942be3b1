import spectrumpy
from tests.models.aim.test_published_curves import ON_ART, THAILAND


def test_a_rounded_curve_and_its_programmes_are_read_and_smoothing_is_turned_off(user, tmp_path):
    user.open(spectrumpy.new_projection(1978, 2020, country="Thailand"))
    curve, art = tmp_path / "curve.csv", tmp_path / "art.csv"
    curve.write_text("Year,Prevalence (%)\n" + "".join(f"{y},{p}\n" for y, p in THAILAND.items()))
    art.write_text("Year,Adults on ART\n" + "".join(f"{y},{n}\n" for y, n in ON_ART.items()))
    user.edit("Epidemiology")
    user.will_choose_file(curve)
    user.click("Read from CSV or Excel")
    user.click("Import")
    user.click("OK")
    user.edit("Programmes")
    user.will_choose_file(art)
    user.click("Read ART and PMTCT")
    user.click("Import")
    user.click("OK")
    assert round(user.projection.get("art_number")[:, 40].sum(), -1) == 356_000
    [warning] = user.projection.results().warnings
    assert warning.line == "Breastfeeding is as in Southern Africa"

    user.edit("Epidemiology", "Smoothing")
    page = user.top.page
    assert "at most 0.05 points" in page.checks[0].text()
    user.pick(next(iter(page.fields.boxes.values())), "Met exactly")
    user.click("OK")
    assert any("infections jump" in text for text in user.projection.results().warnings)
