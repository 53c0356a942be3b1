"""Prevalence tables as offices and agencies write them. Lines are parted by " / "."""

# ruff: noqa: E501

import pytest

import spectrumpy
from spectrumpy import InputError
from spectrumpy.cli import main
from spectrumpy.files.tables.proposal import DoubtError
from spectrumpy.files.tables.units import unit_in
from spectrumpy.models.demography.countries import country_code
from tests.support import read_curve

CURVE, BOUNDS = {2000: 9.1, 2005: 6.8}, {2000: (7.9, 10.6), 2005: (5.9, 7.9)}


@pytest.fixture
def saved(tmp_path):
    def save(text, name="t.csv"):
        (tmp_path / name).write_text(text.replace(" / ", "\n") + "\n", "utf-8")
        return tmp_path / name

    return save


def beside(other, ours="Prevalence"):
    return f"year;{other};{ours} / 2000;12,5;9,1 / 2005;9,3;6,8"


@pytest.mark.parametrize(
    ("other", "ours"),
    [
        ("ANC prevalence", "National"),
        ("Prevalence among truck drivers", "Adults"),
        ("Prevalence 15-24 (%)", "Adults 15-49 (%)"),
        ("HIV prevalence, women", "HIV prevalence, men and women"),
        ("Prevalence, ages 50+", "Prevalence"),
        ("TB prevalence", "HIV prevalence"),
        ("prev_15_24", "prev_15_49"),
        ("Nairobi prevalence", "Kenya"),
        ("Incidence:prevalence ratio", "Estimate"),
        ("Prévalence chez les femmes enceintes", "Ensemble"),
        ("Prévalence chez les routiers", "Prévalence chez les adultes"),
        ("Prévalence HSH", "Population générale"),
        ("Prévalence des 15 à 24 ans", "Prévalence des 15 à 49 ans"),
        ("Couverture TAR (%)", "Taux de séroprévalence"),
        ("Распространенность среди беременных", "Всего"),
        ("Распространенность среди доноров", "Пораженность взрослого населения, %"),
        ("Распространенность, от 15 до 24 лет", "Распространенность, от 15 до 49 лет"),
        ("Заболеваемость", "Доля взрослых с ВИЧ, %"),
        ("Распространенность среди заключенных", "По республике"),
    ],
)
def test_the_nations_adults_are_picked_and_the_rest_is_named(saved, other, ours):
    curve = read_curve(saved(beside(other, ours)), "KEN")
    assert (curve.national, curve.regions) == (CURVE, ())
    assert f"C: {ours}. Unit: percent." in curve.notices[0]
    assert f"Left out: B: {other}." in curve.notices


@pytest.mark.parametrize(
    "text",
    [
        "HIV prevalence (%) / year,value / 2000,9.1 / 2005,6.8 /  / ART coverage (%) / year,value / 2010,29",
        "Охват АРТ / Год;% / 2010;29 /  / Распространенность ВИЧ / Год;% / 2000;9,1 / 2005;6,8",
        "year,prevalence / 2000,9.1 / 2005,6.8 / year,deaths / 2010,29",
        "year,prevalence / 2000,9.1 / year,prevalence / 2005,6.8",
        "year,value / Prevalence / 2000,9.1 / 2005,6.8 / Incidence / 2010,2.9",
        "Indicateur;2000;2005 / Prévalence;9,1;6,8 /  / Indicateur;2010;2015 / Couverture;29;60",
        "year,prevalence,,year,ART coverage / 2000,9.1,,2010,29 / 2005,6.8,,2015,60",
        "indicator,year,value / Prevalence,2000,9.1 / Prevalence,2005,6.8 / Condom use,2010,29",
        "country,year,prevalence / Kenya,2000,9.1 / ,2005,6.8 / Uganda,2000,8 / ,2010,6.9",
        "year,sex,prevalence / 2000,Women,11 / ,Both,9.1 / 2005,Women,8 / ,Both,6.8",
        "year,source,prevalence / 2000,A,9.1 / 2005,B,6.8 / ,Mean,7.95",
        'year,prevalence / "2,000",9.1 / "2,005",6.8',
        "year,prevalence / 2000,9.1 / 2005,6.8 / 2030 target,2",
        "Год;Всего;в т.ч. дети / 1;2;3 / 2000;9,1;1 / 2005;6,8;1",
        "№ п/п;Регион;2000;2005 / 1;2;3;4 / 1;Всего, %;9,1;6,8",
        "REF_AREA,TIME_PERIOD,OBS_VALUE / KEN: Kenya,2000,9.1 / KEN: Kenya,2005,6.8 / MLI: Mali,2000,2",
        "year,Kenya prevalence,Uganda prevalence,Mali prevalence / 2000,9.1,10,2 / 2005,6.8,7,2",
        "HIV by region / year,prevalence / 2000,9.1 / 2005,6.8",
        "Indicator,Value,Precision,SurveyYear,Order,YearLabel / #indicator+name,#value+num,,#date+year,, / "
        "HIV prevalence,9.1,1,2000,1103,2000 / HIV prevalence,6.8,1,2005,1103,2005-06",
        "year,prevalence / Uganda / 2000,8.5 / 2010,6.9 / Kenya / 2000,9.1 / 2005,6.8",
        "Год;Распространенность / 2000 г.;9,1 / 2005 год;6,8",
        "Année;Prévalence / 2000*;9,1 / 2005 (a);6,8* / * provisoire",
        "year,prevalence / FY2000,9.1 / 2005¹,6.8 / Average,7.95",
        "date,prevalence / 2000-12-31,9.1 / 31.12.2005,6.8",
        "survey,prevalence / 2000 DHS,9.1 / 2005-06 DHS,6.8",
        "Год;Распространенность / 2000;9,1 / 2002;#ЗНАЧ! / 2003;#ДЕЛ/0! / 2005;6,8",
        "Année;Prévalence / 2000;9,1 / 2002;#VALEUR! / 2003;#NOM? / 2005;6,8",
        "№;Год;Обследовано;Выявлено;% / 1;2000;1000;91;9,1 / 2;2005;2000;136;6,8",
        ",year,prevalence / 0,2000,9.1 / 1,2005,6.8",
        "Country,X2000,X2005 / Republic of Kenya,9.1,6.8 / World,0.6,0.6",
        "Data Source,World Development Indicators /  / Last Updated Date,2024-06-28 /  / "
        "Country Name,Country Code,Indicator Name,Indicator Code,1960,2000,2005 / "
        'Aruba,ABW,"Prevalence of HIV, total (% of population ages 15-49)",SH.DYN.AIDS.ZS,,, / '
        'Kenya,KEN,"Prevalence of HIV, total (% of population ages 15-49)",SH.DYN.AIDS.ZS,,9.1,6.8',
        "Entity,Code,Year,HIV prevalence - Sex: total - Age: 15-49 - Central estimate / "
        "Africa (UNAIDS),,2000,4.1 / Kenya,KEN,2000,9.1 / Kenya,KEN,2005,6.8 / Mali,MLI,2000,1.9",
        "measure,location,sex,age,metric,year,val / Prevalence,Kenya,Both,15-49 years,Number,2000,1400000 / "
        "Prevalence,Kenya,Both,15-49 years,Percent,2000,9.1 / Prevalence,Kenya,Both,15-49 years,Percent,2005,6.8",
    ],
    ids=lambda text: text[:50],
)
def test_layouts(saved, text):
    curve = read_curve(saved(text), "KEN")
    assert (curve.national, curve.regions) == (CURVE, ())


@pytest.mark.parametrize(
    "headings",
    [
        "Année;Prévalence;Prévalence basse;Prévalence haute",
        "Année;Prévalence;IC95 inf.;IC95 sup.",
        "Год;Оценка;Нижний предел;Верхний предел",
        "Год;Распространенность, %;95% ДИ; / ;;от;до",
        "Year;Prevalence;LCL;UCL",
        "Year;Value;CILow;CIHigh",
        "Year;Prevalence;2.5%;97.5%",
        "year;median;q025;q975",
        "Period;FactValueNumeric;FactValueNumericLow;FactValueNumericHigh",
        "Year;Adults (15-49) prevalence (%);; / ;Estimate;Low;High",
        ";Adults (15-49) prevalence (%);;;Deaths /  / ;Estimate;Low;High;Estimate",
        "year;prevalence;low;high / ;-;-;-",
    ],
)
def test_bounds_in_columns(saved, headings):
    curve = read_curve(saved(f"{headings} / 2000;9,1;7,9;10,6 / 2005;6,8;5,9;7,9"))
    assert (curve.national, curve.bounds, curve.regions) == (CURVE, BOUNDS, ())


@pytest.mark.parametrize(
    "text",
    [
        "year,prevalence / 2000,9.1 [7.9–10.6] / 2005,6.8 (5.9 - 7.9)",
        "Année;Prévalence;IC à 95 % / 2000;9,1;7,9-10,6 / 2005;6,8;5,9-7,9",
        ",2000,,,2005,, / Country,Estimate,Low,High,Estimate,Low,High / Kenya,9.1,7.9,10.6,6.8,5.9,7.9",
        "Country,2000,2000_lower,2000_upper,2000_Footnote,2005,2005_lower,2005_upper / "
        "Kenya,9.1,7.9,10.6,a note,6.8,5.9,7.9",
        "year,incidence,low,high,prevalence,low,high / 2000,1,0.5,2,9.1,7.9,10.6 / 2005,1,0.5,2,6.8,5.9,7.9",
    ],
)
def test_bounds_in_other_shapes(saved, text):
    curve = read_curve(saved(text), "KEN")
    assert (curve.national, curve.bounds) == (CURVE, BOUNDS)


def test_whos_display_column_is_taken_where_its_numbers_lack_the_lowest_years(saved):
    text = (
        "GHO,YEAR,REGION,COUNTRY,Display Value,Numeric,Low,High / X29,1990,EMR,,0.3 [0.2–0.3],0.30000,0.2,0.3 / "
        "X29,1990,EUR,UKR,<0.1 [<0.1–<0.1],,, / X29,2005,EUR,UKR,0.8 [0.7–0.9],0.80000,0.7,0.9 / "
        "X29,2005,AFR,KEN,6.8 [5.9–7.9],6.80000,5.9,7.9"
    )
    curve = read_curve(saved(text), "UKR")
    assert curve.national == {1990: 0.05, 2005: 0.8}
    assert curve.bounds == {1990: (0.01, 0.1), 2005: (0.7, 0.9)}


def test_bounds_that_do_not_bracket_the_estimate_are_left_out(saved):
    curve = read_curve(saved("year,prevalence,min,max / 2000,9.1,15,49 / 2005,6.8,15,49"))
    assert (curve.national, curve.bounds) == (CURVE, {})
    assert "Left out: C: min; D: max." in curve.notices


@pytest.mark.parametrize(
    ("headings", "names"),
    [
        ("National;Urban prevalence;Rural", ["Urban", "Rural"]),
        ("National;Upper East;Lower River", ["Upper East", "Lower River"]),
        ("National;High risk;Low risk", ["High risk", "Low risk"]),
        ("Ensemble;Haute-Guinée;Basse-Guinée", ["Haute-Guinée", "Basse-Guinée"]),
        ("Prévalence;Prévalence du VIH, Nord (%);Prévalence du VIH, Sud (%)", ["Nord", "Sud"]),
        ("Всего;Нижний Новгород;Верхняя Пышма", ["Нижний Новгород", "Верхняя Пышма"]),
    ],
)
def test_regions_whatever_they_are_called(saved, headings, names):
    curve = read_curve(saved(f"year;{headings} / 2000;9,1;12;7 / 2005;6,8;9;5"))
    assert (curve.national, curve.bounds) == (CURVE, {})
    assert {r.name: r.prevalence[2000] for r in curve.regions} == dict(
        zip(names, (12, 7), strict=True)
    )


def test_a_row_of_totals_and_a_second_spelling_make_no_series(saved):
    text = (
        "region,year,prevalence,population / Urban,2000,4,30 / urban.,2005,5,30 / "
        "Rural,2000,1,70 / Rural,2005,2,70 / Total,,12,200"
    )
    curve = read_curve(saved(text))
    assert curve.national == {}
    assert {r.name: r.prevalence[2005] for r in curve.regions} == {"Urban": 5, "Rural": 2}
    assert "These rows have no year, and were passed over: 6." in curve.notices


def test_key_populations_with_their_sizes_are_weighed_together(saved, epidemic):
    text = "group,year,prevalence,population / Sex workers,2000,20,1000 / General population,2000,1,19000"
    spectrumpy.read_prevalence(epidemic, saved(text))
    assert epidemic.get("regions") == ("Sex workers", "General population")
    assert epidemic.get("adult_prevalence")[epidemic.years.index(2000)] == pytest.approx(1.95)


@pytest.mark.parametrize(
    ("heading", "percent"),
    [
        ("Prevalence per 1,000 adults", 7.94),
        ("Prevalence (/100 000)", 0.0794),
        ("prevalence_per_100k", 0.0794),
        ("Prevalence per hundred thousand", 0.0794),
        ("Prévalence (‰)", 7.94),
        ("Prévalence pour mille", 7.94),
        ("Prévalence pour 10 000 habitants", 0.794),
        ("Распространенность ВИЧ на 100 тыс. населения", 0.0794),
        ("Пораженность, случаев на 100000 нас.", 0.0794),
        ("Распространенность на 1 млн", 0.00794),
        ("Распространенность, промилле", 7.94),
    ],
)
def test_units_in_headings_and_titles(saved, heading, percent):
    for text in (f"year;{heading} / 2010;79,4", f"{heading} /  / year;value / 2010;79,4"):
        assert read_curve(saved(text)).national == {2010: percent}


def test_what_only_looks_like_a_unit():
    assert [unit_in(text) for text in ("95% CI", "на 1 января", "per year", "HIV/AIDS")] == [""] * 4


@pytest.mark.parametrize(
    ("text", "name", "words", "answer", "figure"),
    [
        (
            beside("Prevalence (2019 round)", "Prevalence (2024 round)"),
            "t.csv",
            "not clear",
            {"column": "C"},
            9.1,
        ),
        (beside("Spectrum", "EDS"), "t.csv", "“B: Spectrum”; “C: EDS”", {"column": "eds"}, 9.1),
        ("year,ANC prevalence / 2000,9.1", "t.csv", "of one group", {"column": "B"}, 9.1),
        ("Год;Среди ЛУИН, % / 2000;9,1", "t.csv", "of one group", {"column": "B"}, 9.1),
        ("year,Urban prevalence / 2000,9.1", "t.csv", "whole country's", {"column": "B"}, 9.1),
        (
            "year,site,prevalence / 2000,Kisumu,9.1",
            "t.csv",
            "whole country's",
            {"column": "C"},
            9.1,
        ),
        ("year,Fishermen prevalence / 2000,9.1", "t.csv", "whole country's", {"column": "B"}, 9.1),
        ("Nyanza province / year,prevalence / 2000,9.1", "t.csv", "“Nyanza", {"column": "B"}, 9.1),
        ("year,prevalence / 2000,9.1", "Uganda 2024.csv", "“Uganda", {"column": "B"}, 9.1),
        ("year,prevalence / 2000,9.1% / 2005,0.068", "t.csv", "jump between", {"column": "B"}, 9.1),
        (
            "year,HIV+,Tested / 2000,9,800",
            "t.csv",
            "other than",
            {"column": "B", "unit": "percent"},
            9,
        ),
        ("year,prevalence (%) / 2000,0.091", "t.csv", "or a fraction", {"unit": "fraction"}, 9.1),
        ("year,Bed occupancy / 2000,9.1", "t.csv", "whole country's", {"column": "B"}, 9.1),
        (
            "Jeunes de 15 à 24 ans / Année;Prévalence / 2000;9,1",
            "t.csv",
            "other ages",
            {"column": "B"},
            9.1,
        ),
        (
            "year,value / 2000,9.1",
            "HIV incidence.csv",
            "other than HIV prevalence",
            {"column": "B"},
            9.1,
        ),
        (
            "year,value / 2000,9.1",
            "заболеваемость.csv",
            "other than HIV prevalence",
            {"column": "B"},
            9.1,
        ),
        (
            "year,prevalence / 2000,9.1",
            "Young people (15-24).csv",
            "other ages",
            {"column": "B"},
            9.1,
        ),
        ("year,prevalence / 2000,91", "t.csv", "far from the country's", {"unit": "per-1000"}, 9.1),
        (
            "year,prevalence / 2000,9100",
            "t.csv",
            "far from the country's",
            {"unit": "per-100000"},
            9.1,
        ),
        ("year,HIV / 2000,12 / 2005,9", "t.csv", "whole numbers", {"unit": "percent"}, 12),
        (
            "year,prevalence / 2000,12.5 /  / Revised / year,prevalence / 2000,9.1",
            "t.csv",
            "More than one table",
            {"block": "Revised"},
            9.1,
        ),
        (
            "region,year,prevalence / National,1995,9 / National,1998,9 / ,2000,9.1",
            "t.csv",
            "blank in these rows: 4",
            {"column": "blank-A=above"},
            9.1,
        ),
    ],
    ids=lambda value: str(value)[:30],
)
def test_what_is_unsure_is_refused_until_it_is_answered(saved, text, name, words, answer, figure):
    with pytest.raises(DoubtError, match=words):
        read_curve(saved(text, name), "KEN")
    assert read_curve(saved(text, name), "KEN", **answer).national[2000] == figure


def test_a_stated_unit_is_believed_and_a_far_level_is_pointed_out(saved):
    near, far = (read_curve(saved("year,prevalence (%) / 2010,6.5"), c) for c in ("KEN", "UZB"))
    assert not any("far from" in notice for notice in near.notices)
    assert "6.5% in 2010, where UNAIDS estimated about 0.1% for 2010" in far.notices[1]


def test_the_command_names_both_readings_and_takes_the_answer(saved, tmp_path, capsys):
    output = tmp_path / "a.spectrumpy"
    command = ["new", "--country", "KEN", "--years", "1990-2005", "-o", str(output)]
    command += ["--prevalence", str(saved(beside("Spectrum", "Survey")))]
    assert main(command) == 1
    assert "--column B; --column C" in capsys.readouterr().err
    assert main([*command, "--column", "Z"]) == 1
    assert "“Z” is not one of" in capsys.readouterr().err
    assert main([*command, "--column", "C", "--column", "tested=B"]) == 1
    assert not output.exists()
    assert main([*command, "--column", "Survey"]) == 0
    assert "Left out: B: Spectrum." in capsys.readouterr().err
    assert spectrumpy.open_projection(output).get("adult_prevalence")[-1] == 6.8


def test_a_country_that_is_not_recognised_can_be_picked(saved):
    path = saved("country,2000 / Kenyia,9.1 / Mali,1.9")
    with pytest.raises(InputError, match="no figures for Kenya"):
        read_curve(path, "KEN")
    assert read_curve(path, "KEN", column="country=Kenyia").national == {2000: 9.1}


def test_official_names():
    names = {
        "Кыргызская Республика": "KGZ",
        "Туркменская Республика": "TKM",
        "Исламская Республика Мавритания": "MRT",
        "Socialist Republic of Vietnam": "VNM",
        "République du Burkina Faso": "BFA",
        "Республика Алтай": "",
        "Federal Congo": "",
        "Republic": "",
    }
    assert {name: country_code(name) for name in names} == names


def read_for(country, path):
    projection = spectrumpy.new_projection(2000, 2005, country=country)
    notices = spectrumpy.read_prevalence(projection, path)
    return projection.get("adult_prevalence")[0], " ".join(notices)


@pytest.mark.parametrize(
    "heading",
    [
        "National HIV prevalence trend",
        "Observed prevalence",
        "hivprev1549",
        "p",
        "Pourcentage de séropositifs",
        "Расчетная распространенность ВИЧ в Кении",
        "Prevalence (NASCOP)",
        "Adult HIV prevalence, harmonised",
    ],
)
def test_an_only_series_with_an_ordinary_heading_needs_no_answer(saved, heading):
    path = saved(f"Year;{heading} / 2000;9,1 / 2005;6,8", "new.csv")
    assert read_for("Kenya", path)[0] == 9.1


@pytest.mark.parametrize(
    "top",
    [
        "Year;Nairobi HIV prevalence",
        "Year;HIV prevalence in truck drivers",
        "Year;HIV prevalence of fishermen",
        "Year;Prevalence of diabetes",
        "HIV prevalence in blood donors / Year;Prevalence",
        "Prévalence du VIH à Mombasa, Kenya / Year;Prevalence",
    ],
)
def test_a_name_is_asked_about_even_at_the_nations_level(saved, top):
    with pytest.raises(DoubtError, match="Nothing says"):
        read_for("Kenya", saved(f"{top} / 2000;9,1 / 2005;6,8"))


def test_an_unknown_word_passes_only_at_the_known_level_and_is_told(saved):
    top = "Year;Adult HIV prevalence, harmonised"
    assert "taken as the whole country's" in read_for("Kenya", saved(f"{top} / 2000;9,1"))[1]
    with pytest.raises(DoubtError, match="Nothing says"):
        read_for("Kenya", saved(f"{top} / 2000;25,1"))


@pytest.mark.parametrize(
    ("country", "top"),
    [
        ("South Africa", "Year;HIV prevalence in South Africa (%)"),
        ("Russian Federation", "Распространенность ВИЧ в Российской Федерации / Год;%"),
    ],
)
def test_the_countrys_own_name_of_several_words_narrows_nothing(saved, country, top):
    assert read_for(country, saved(f"{top} / 2000;4,5 / 2005;4,8"))[0] == 4.5


def test_a_far_level_that_no_other_unit_explains_is_read_with_a_warning(saved):
    first, said = read_for("Kenya", saved("year,prevalence / 2000,0.6 / 2005,0.7"))
    assert first == 0.6
    assert "This level is far from the country's" in said
