"""Studies, risk groups and vaccine coverage as people write them. Lines are parted by " / "."""

# ruff: noqa: E501

import pytest

import spectrumpy
from spectrumpy import InputError
from spectrumpy.cli import main
from spectrumpy.files.records.risk_groups import recognised
from spectrumpy.files.tables.proposal import DoubtError
from spectrumpy.models.hepatitis_b.inputs.free_text import kind_of


@pytest.fixture
def saved(tmp_path):
    def save(text, name="t.csv"):
        (tmp_path / name).write_text(text.replace(" / ", "\n") + "\n", "utf-8")
        return tmp_path / name

    return save


@pytest.fixture
def read(saved):
    def rows(text, input_id="hbv_studies", **said):
        projection = spectrumpy.new_projection(2000, 2030, modules=["hepatitis_b", "mot"])
        rows.notices = spectrumpy.read_table(projection, input_id, saved(text), **said)
        return [dict(row) for row in projection.get(input_id)]

    return rows


@pytest.mark.parametrize(
    ("headings", "cells", "expected"),
    [
        ("N;HBsAg+;%", "800;64;8,0", {"positive": 64}),
        ("n;N;%", "64;800;8,0", {"positive": 64}),
        ("Обследовано;Выявлено HBsAg", "800;64", {"positive": 64}),
        ("Sample size;HBsAg (n)", "800;64", {"positive": 64}),
        ("No. tested;No. positive", "800;64", {"positive": 64}),
        ("N;HBsAg", "8,000;640", {"positive": 640}),
        ("Nombre de personnes testées;Nombre de porteurs", "800;64", {"positive": 64}),
        ("Число обследованных;Число положительных", "800;64", {"positive": 64}),
        ("N;HBsAg positive (%)", "800;8", {"prevalence": 8}),
        ("N;Positive", "800;8%", {"prevalence": 8}),
        ("Taille de l'échantillon;AgHBs positifs (%)", "800;8,1", {"prevalence": 8.1}),
        ("Обследовано;Положительных, %", "800;8,1", {"prevalence": 8.1}),
        ("Объем выборки;Распространенность на 1000", "800;81", {"prevalence": 8.1}),
        ("N;Prevalence (95% CI)", "800;8,1 (6,3-10,2)", {"prevalence": 8.1}),
        ("N;positive;prevalence", "800;64;0,08", {"positive": 64, "prevalence": 8}),
        ("N;HBsAg; / ;;n;n;%", "800;64;8", {"positive": 64, "prevalence": 8}),
    ],
)
def test_counts_and_percents_are_told_apart(read, headings, cells, expected):
    (study,) = read(f"country;year;{headings} / Kenya;2012;{cells}")
    assert {name: study[name] for name in ("positive", "prevalence") if name in study} == expected


@pytest.mark.parametrize(
    ("headings", "cells", "words", "answer", "expected"),
    [
        (
            "N;HBsAg+",
            "800;64",
            "numbers of people or percents",
            {"unit": "count"},
            {"positive": 64},
        ),
        (
            "N;HBsAg",
            "800;8",
            "numbers of people or percents",
            {"unit": "percent"},
            {"prevalence": 8},
        ),
        (
            "N;Положительные",
            "800;8,1",
            "numbers of people or percents",
            {"unit": "percent"},
            {"prevalence": 8.1},
        ),
        (
            "N;prevalence",
            "575;0,16",
            r'a fraction \(16%\).* unit="fraction"',
            {"unit": "fraction"},
            {"prevalence": 16},
        ),
        (
            "N;Anti-HBc prevalence",
            "800;60,5",
            "may be “Prevalence”",
            {"column": "prevalence=D"},
            {"prevalence": 60.5},
        ),
        (
            "N;prevalence;prevalence",
            "800;8,1;9,5",
            "More than one column",
            {"column": "prevalence=E"},
            {"prevalence": 9.5},
        ),
        (
            "N;positive;Who",
            "800;64;FSW",
            "may be “Description”",
            {"column": "description=Who"},
            {"description": "FSW"},
        ),
    ],
)
def test_what_is_unsure_is_refused_until_it_is_answered(
    read, headings, cells, words, answer, expected
):
    text = f"country;year;{headings} / Kenya;2012;{cells}"
    with pytest.raises(DoubtError, match=words):
        read(text)
    assert read(text, **answer)[0].items() >= expected.items()


@pytest.mark.parametrize(
    ("headings", "ages"),
    [
        ("age_min_years;age_max_years", "1;4"),
        ("Youngest age;Oldest age", "1;4"),
        ("Âge minimum (ans);Âge maximum (ans)", "1;4"),
        ("Минимальный возраст, лет;Максимальный возраст, лет", "1;4"),
        ("Age from (months);Age to (months)", "12;48"),
        ("Возраст; / ;;;;от;до", "1;4"),
    ],
)
def test_columns_of_ages(read, headings, ages):
    (study,) = read(f"Pays;Année;Effectif;Positifs;{headings} / Mali;2012 г.;575;9;{ages}")
    assert (study["year"], study["age_from"], study["age_to"]) == pytest.approx((2012, 1, 4))


def test_what_was_read_and_left_out_is_said(read):
    text = "Où,year,tested,positive,Assay / Kenya,2012,500,20,ELISA / ,2014,600,21,RDT / Mali,2012,90,9,RDT / Total,,1190,50,"
    assert [study["country"] for study in read(text)] == ["KEN", "KEN", "MLI"]
    said = " ".join(read.notices)
    assert "A: Où → Country" in said
    assert "D: positive → Positive (number of people)" in said
    assert "Blanks in column A were taken as the name above." in said
    assert "passed over: 5." in said
    assert "Left out: E: Assay." in said


def test_a_subheading_that_names_a_high_risk_group_is_asked_about(read):
    text = "country,year,N,positive / Mali,2012,500,20 / Détenus / Mali,2013,90,9 / Écoles / Mali,2014,90,2"
    with pytest.raises(DoubtError, match="under “Détenus”"):
        read(text)
    kinds = [study.get("kind") for study in read(text, group="Détenus=high_risk")]
    assert kinds == [None, "high_risk", None]


def test_ages_in_months_and_a_prevalence_at_odds_with_its_count(read):
    (study,) = read("country,year,Age (months),N,positive,prevalence / Mali,2012,12-48,500,20,40")
    assert (study["age_from"], study["age_to"]) == (1, 4)
    assert "disagrees with the prevalence, in these rows: 2." in " ".join(read.notices)


def test_partners_a_month_are_not_taken_for_partners_a_year(read):
    text = "Группа риска;% населения;Число партнеров в месяц / ПИН;1,5;2"
    assert read(text, "mot_groups", column="partners=none") == [{"group": "idu", "percent": 1.5}]
    assert "Left out: C: Число партнеров в месяц." in read.notices


@pytest.mark.parametrize(
    ("heading", "ours"),
    [
        ("Number of partners per month", "partners"),
        ("Clients par semaine", "partners"),
        ("Number of acts per year", "acts_per_partner"),
        ("Percent unprotected", "protected"),
        ("Доля незащищенных контактов, %", "protected"),
        ("Rapports sans préservatif (%)", "protected"),
    ],
)
def test_behaviour_in_other_terms_is_neither_read_nor_dropped_unasked(read, heading, ours):
    with pytest.raises(DoubtError, match=f'is not the same as.*column="{ours}=none"'):
        read(f"Group;Size;{heading} / FSW;1000;20", "mot_groups")


@pytest.mark.parametrize(
    ("heading", "ours"),
    [("% HIV positive", "hiv_prevalence"), ("Condom use at last sex (%)", "protected")],
)
def test_behaviour_in_other_words_is_offered(read, heading, ours):
    text = f"Group;Size;{heading} / FSW;1000;20"
    with pytest.raises(DoubtError, match=f'column="{ours}=C"'):
        read(text, "mot_groups")
    assert read(text, "mot_groups", column=f"{ours}=C")[0][ours] == 20


@pytest.mark.parametrize("heading", ["Population clé", "Population"])
def test_the_column_of_groups_is_known_by_its_names(read, heading):
    text = f"{heading};Taille;Partenaires dans les 12 mois / PS;100;9 / Male clients of FSW;900;2"
    rows = read(text, "mot_groups", column="partners=C")
    assert [(row["group"], row["size"]) for row in rows] == [("sex_workers", 100), ("clients", 900)]


def test_a_total_of_other_studies_is_not_counted_again(read):
    text = "Pays;Année;Sexe;Testés;Positifs / Mali;2010;Hommes;400;48 / Mali;2010;Femmes;500;28 / "
    rows = read(text + "Mali;2010;Ensemble;900;76")
    assert [(row["female_share"], row["positive"]) for row in rows] == [(0, 48), (1, 28)]
    assert "These rows are the totals of others, and were passed over: 4." in read.notices
    assert len(read(text + "Mali;2010;Ensemble;950;76")) == 3
    assert len(read(text + "Niger;2010;Ensemble;900;76")) == 3


def test_one_odd_cell_does_not_drop_a_column_of_sexes_unasked(read):
    with pytest.raises(DoubtError, match='column="female_share=C"'):
        read("country;year;Sex;tested;positive / Mali;2010;Male;400;48 / Mali;2011;Fem?;500;28")


def test_a_count_with_its_percent_is_the_count(read):
    (row,) = read("Country;Year;Participants;HBsAg, n (%) / Mali;2010;800;64 (8.0)")
    assert (row["tested"], row["positive"], row.get("prevalence")) == (800, 64, None)


def test_a_prevalence_too_high_for_a_fraction_is_a_percent(read):
    assert read("country,year,tested,prevalence / France,2010,5000,0.65")[0]["prevalence"] == 0.65


@pytest.mark.parametrize(
    "rows",
    [
        "Penta 3;95 / Mali;HépB naissance;85 / Mali;BCG;99",
        "ВГВ-3;95 / Mali;ВГВ при рождении;85",
        "Penta3;90 / Mali;HepB3;95 / Mali;OPV at birth;70 / Mali;HepB at birth;85",
    ],
)
def test_vaccines_under_their_everyday_names(saved, rows):
    projection = spectrumpy.new_projection(2000, 2030, modules=["hepatitis_b"])
    spectrumpy.read_coverage(projection, saved(f"Country;Vaccine;2019 / Mali;{rows}"))
    for name, percent in (("hbv_hepb3", 95), ("hbv_birth_dose", 85)):
        assert [r["2019"] for r in projection.get(name) if r["country"] == "MLI"] == [percent]


def test_a_second_table_below_does_not_join_the_list(read):
    first = "country,year,tested,positive / Kenya,2012,500,20 /  / "
    assert len(read(first + "Coverage / place,dose,percent / Kenya,3,91")) == 1
    both = first + "Anti-HBc / country,year,tested,positive / Kenya,2012,500,300"
    with pytest.raises(DoubtError, match=r'block="A1:D4"; block="A5:D6"'):
        read(both)
    assert read(both, block="A5:D6")[0]["positive"] == 300


@pytest.mark.parametrize(
    "description",
    [
        "People living with HIV",
        "Men who have sex with men",
        "FSW",
        "Transgender women",
        "Patients starting ART",
        "Children with thalassaemia",
        "Personnes vivant avec le VIH",
        "Hommes ayant des rapports sexuels avec des hommes",
        "Travailleuses du sexe",
        "Usagers de drogues",
        "Patients hémodialysés",
        "Люди, живущие с ВИЧ",
        "ПИН",
        "Осужденные",
        "Работницы коммерческого секса",
        "Пациенты с ИППП",
    ],
)
def test_high_risk_studies_in_three_languages(description):
    assert kind_of(description) == "high_risk"


def test_what_is_denied_or_merely_alike_is_not_high_risk():
    kinds = {
        "HIV-negative pregnant women": "pregnant",
        "Adults, excluding prisoners": "adults",
        "Blood donors without HIV": "blood_donors",
        "Adultes hors détenus": "adults",
        "Доноры, кроме мигрантов": "blood_donors",
        "Household survey, both sexes": "general",
    }
    assert {text: kind_of(text) for text in kinds} == kinds


def test_risk_groups_by_their_usual_names():
    names = {
        "sex_workers": "Female sex workers|FSW|Travailleuses du sexe|Секс-работницы|РКС",
        "clients": "Clients of FSW|Clients des professionnelles du sexe|Клиенты секс-работниц",
        "idu": "PWID|Injecting drug users|Usagers de drogues injectables|ПИН|Потребители инъекционных наркотиков",
        "partners_idu": "IDU partners|Partenaires des UDI|Половые партнеры ПИН",
        "msm": "MSM|HSH|Мужчины, практикующие секс с мужчинами",
        "partners_msm": "Female partners of MSM|Жены МСМ",
        "partners_clients": "Partners of clients of sex workers",
        "casual": "Casual partners|Rapports hétérosexuels occasionnels|Случайные половые связи",
        "partners_casual": "Partners of those with casual sex",
        "low_risk": "Low-risk heterosexual|Couples stables|Низкий риск",
        "no_risk": "No risk|Aucun risque|Нет риска",
        "blood_transfusions": "Переливание крови|Transfusions sanguines",
    }
    expected = {name: (group, True) for group, own in names.items() for name in own.split("|")}
    assert {name: recognised(name) for name in expected} == expected
    unsure = "Male sex workers|Former PWID|MSM sex workers|Partners of sex workers|Truck drivers"
    assert not any(recognised(name)[1] for name in unsure.split("|"))


GROUPS = "group,size,hiv_prevalence,sti_prevalence,partners,acts_per_partner,protected / {},10000,20,10,200,2,70 / {},200000,3,2,10,2,70"


def test_own_names_give_the_standard_groups_infections(saved, tmp_path, capsys):
    def total(*names, options=()):
        output = tmp_path / "r.csv"
        code = main(["mot", str(saved(GROUPS.format(*names))), "-o", str(output), *options])
        lines = output.read_text("utf-8").splitlines() if code == 0 else []
        return [line.split(",")[7] for line in lines if ",mot_new_infections,," in line]

    standard = total("sex_workers", "clients")
    assert len(standard) == 1
    assert total("Female sex workers", "Clients of FSW") == standard
    assert total("РКС", "Truckers") == []
    assert "“Truckers” is not recognised" in capsys.readouterr().err
    assert total("РКС", "Truckers", options=["--group", "Truckers=clients"]) == standard
    assert "Truckers → Sex workers" in capsys.readouterr().err
    assert total("РКС", "Truckers", options=["--group", "Truckers=own"]) == []
    assert "“Exposed to” is blank for “Sex workers”" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("headings", "cells"),
    [
        (
            "Size;Transmission probability with STI;Transmission probability without STI",
            "10000;0,02;0,008",
        ),
        (
            "Taille (milliers);Probabilité de transmission avec IST (%);Probabilité de transmission sans IST (%)",
            "10;2;0,8",
        ),
        (
            "Численность, тыс.;Вероятность передачи при ИППП;Вероятность передачи без ИППП",
            "10;2%;0,8%",
        ),
    ],
)
def test_sizes_and_probabilities_of_groups(read, headings, cells):
    (group,) = read(f"group;{headings} / msm;{cells} / Total;10;;", "mot_groups")
    assert group == {
        "group": "msm",
        "size": 10000,
        "transmission_with_sti": 0.02,
        "transmission_no_sti": 0.008,
    }


LONG = (
    "GROUP,CODE,NAME,YEAR,ANTIGEN,ANTIGEN_DESCRIPTION,COVERAGE_CATEGORY,TARGET_NUMBER,DOSES,COVERAGE / "
    'COUNTRIES,KEN,Kenya,2020,HEPB3,"HepB, 3rd dose",ADMIN,1400000,1450000,104 / '
    'COUNTRIES,KEN,Kenya,2020,HEPB3,"HepB, 3rd dose",WUENIC,,,91 / '
    'COUNTRIES,KEN,Kenya,2021,HEPB3,"HepB, 3rd dose",WUENIC,,,90 / '
    'COUNTRIES,KEN,Kenya,2021,POL3,"Polio, 3rd dose",WUENIC,,,77 / '
    'COUNTRIES,MLI,Mali,2021,POL3,"Polio, 3rd dose",WUENIC,,,70 / '
    'WHO_REGIONS,AFR,Afrique,2021,HEPB3,"HepB, 3rd dose",WUENIC,,,71'
)


@pytest.mark.parametrize(
    ("text", "name", "said"),
    [
        (LONG, "t.csv", {}),
        ("Страна;Вакцина;2020 г.;2021 г. / Кения;ВГВ3;91;90 / ;БЦЖ;99;99", "t.csv", {}),
        ("Hépatite B, troisième dose / Pays;2020;2021 / Kenya;91;90 / Monde;80;80", "t.csv", {}),
        ("iso3,2020,2021 / KEN,0.91,0.9", "hepb3.csv", {"unit": "fraction"}),
        (
            "country,year,coverage / Kenya,2020,91 / Kenya,2021,90",
            "t.csv",
            {"column": "hepb3=coverage"},
        ),
    ],
    ids=range(5),
)
def test_coverage_long_or_wide(saved, text, name, said):
    projection = spectrumpy.new_projection(2000, 2030, modules=["hepatitis_b"])
    if said:
        with pytest.raises(DoubtError):
            spectrumpy.read_coverage(projection, saved(text, name))
    spectrumpy.read_coverage(projection, saved(text, name), **said)
    filled = [row for row in projection.get("hbv_hepb3") if len(row) > 1]
    assert filled == [{"country": "KEN", "2020": 91, "2021": 90}]


def test_another_vaccine_is_not_taken_whatever_the_file_is_called(saved):
    projection = spectrumpy.new_projection(2000, 2030, modules=["hepatitis_b"])
    with pytest.raises(InputError, match="HEPB3"):
        spectrumpy.read_coverage(projection, saved("iso3,vaccine,2020 / KEN,DTP3,91", "hepb3.csv"))
