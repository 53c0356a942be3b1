"""Compile names.json: the spellings of every ISO 3166 country. README.md names the sources.

pip install -e ".[country-data]"
python resources/countries/build_names.py
"""

import gettext
import json
from pathlib import Path

import babel
import pycountry

from spectrumpy.text.words import plain

#: Former, short and agency spellings that neither source has.
OTHERS = {
    "ARE": "UAE|ОАЭ|EAU",
    "BFA": "Upper Volta|Burkina",
    "BHS": "Багамские Острова",
    "BIH": "Bosnia",
    "BLR": "Белоруссия|Byelorussia|Bélarus",
    "BRN": "Brunei",
    "CAF": "CAR|RCA|Centrafrique|ЦАР",
    "CHN": "PRC|КНР|Mainland China",
    "CIV": "Ivory Coast|Берег Слоновой Кости",
    "COD": "DRC|DR Congo|Congo DR|Congo DRC|Democratic Republic of the Congo|Zaire|RDC|RD Congo"
    + "|ДРК|ДР Конго",
    "COG": "Republic of the Congo|Congo Republic",
    "COM": "Коморские Острова",
    "CPV": "Cape Verde|Cap-Vert",
    "CZE": "Czech Republic",
    "EGY": "Egypt, Arab Rep.",
    "FSM": "Micronesia|Micronesia, Fed. Sts.|Микронезия (Федеративные Штаты)",
    "GBR": "UK|Great Britain|Britain|Grande-Bretagne",
    "HKG": "Hong Kong|Китай, САР Гонконг",
    "KGZ": "Кыргызстан|Киргизия|Kirghizia|Kirghizistan|Kirghizstan",
    "KOR": "Republic of Korea|South Korea|Республика Корея|République de Corée",
    "LAO": "Lao PDR|Laos|Лаосская НДР|RDP lao",
    "LBY": "Libyan Arab Jamahiriya",
    "MAC": "Macau|Macao|Китай, САР Макао",
    "MDA": "Молдавия|Молдова|Moldavia",
    "MDV": "Мальдивские Острова",
    "MKD": "Macedonia|Macedonia, FYR|FYROM|TFYR Macedonia|Македония"
    + "|The former Yugoslav Republic of Macedonia",
    "MMR": "Burma|Birmanie|Бирма",
    "NLD": "Holland|Netherlands (Kingdom of the)|Голландия",
    "PNG": "PNG",
    "PRK": "DPRK|DPR Korea|North Korea|Северная Корея|КНДР",
    "PSE": "Palestine|West Bank and Gaza|occupied Palestinian territory|Палестина",
    "RUS": "Russia|Россия|РФ",
    "SWZ": "Swaziland|Свазиленд",
    "SYC": "Сейшельские Острова",
    "TKM": "Туркмения|Туркменистан",
    "TLS": "East Timor|Тимор-Лешти",
    "TUR": "Turkey|Türkiye",
    "TWN": "Китай, провинция Тайвань",
    "TZA": "Объединенная Республика Танзания|République-Unie de Tanzanie",
    "USA": "США|États-Unis d'Amérique|Соединенные Штаты Америки",
    "VEN": "Venezuela, RB",
    "ZAF": "RSA|ЮАР|Южная Африка",
}


def main() -> None:
    found, owners = {}, dict[str, str]()
    for country in sorted(pycountry.countries, key=lambda country: country.alpha_3):
        code = country.alpha_3
        english = [getattr(country, key, "") for key in ("name", "official_name", "common_name")]
        names = [code, country.alpha_2, *english, *OTHERS.get(code, "").split("|")]
        for language in ("fr", "ru"):
            catalogue = gettext.translation("iso3166-1", pycountry.LOCALES_DIR, [language])
            names += [catalogue.gettext(name) for name in english if name]
        names += [babel.Locale(each).territories[country.alpha_2] for each in ("en", "fr", "ru")]
        found[code] = list({plain(name): name for name in names if name}.values())
        for name in found[code]:
            assert owners.setdefault(plain(name), code) == code, name
    lines = ",\n".join(f'"{k}": {json.dumps(v, ensure_ascii=False)}' for k, v in found.items())
    Path(__file__).with_name("names.json").write_text(f"{{\n{lines}\n}}\n", encoding="utf-8")


if __name__ == "__main__":
    main()
