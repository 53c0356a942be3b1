"""Key populations and other selected groups, by their names in English, French and Russian."""

import re

from spectrumpy.text.vocabulary import Words, spaced

#: In the order in which they are tried.
KEY_POPULATIONS = {
    "msm": Words(
        r"msm|hsh|harsah|gbmsm|мсм|gays?|homosex\w+|bisex\w+|гомосекс\w+|геи|геев"
        r"|men (who have|having) sex with (other )?men"
        r"|hommes (ayant|qui ont) des (rapports|relations)( sexuel\w*)? avec (des|d'autres) hommes"
        r"|мужчин\w*,? (\w+ ){1,3}(секс\w*( \w+)?|контакт\w*|связ\w+|отношени\w+) с мужчинами"
    ),
    "sex_workers": Words(
        r"[fc]?sws?|(female |commercial )?sex.?work\w*|prostitu\w+|(\w+ )?who sell sex"
        r"|(travailleu|professionnel)\S* d[ue] sexe|tds|psf?|ts|ркс|рсб?|жкс|жсб|лпису|проститу\w+"
        r"|секс.?работни\w+|(работни\w+ )?(секс.?бизнес\w*|коммерческ\w+ секс\w*)|секс.?услуг\w*"
    ),
    "idu": Words(
        r"pwids?|pwuds?|i?v?dus|iv?du|udi|udiv|cdi|пин|луин|лун|пиин|наркоман\w*|наркопотреб\w+"
        r"|наркозавис\w+|toxicoman\w+|injectors?|(\w+ )?who (inject|use) drugs|(\w+ )?who inject"
        r"|((inject\w+|intravenous|iv) )?drug (use\w*|addict\w*|inject\w+)"
        r"|(usag|consommat|utilisat)\w+ de drogues?( injectables?| par injection)?"
        r"|(qui s'injectent|s'injectant)( des drogues)?"
        r"|(у?потреб\w+ )?инъекционн\w+ (наркотик\w*|наркопотреб\w+)|у?потреб\w+ наркотик\w*"
    ),
    "transgender": Words(r"transgend\w+|transgenres?|trans (wo)?men|tgw?|трансгендер\w*|тг"),
    "prisoners": Words(
        r"prison\w*|inmates?|incarc\w+|jails?|détenue?s?|carcéral\w*|заключ[её]нн\w+|осужд[её]нн\w+"
        r"|тюр[еь]м\w*|пенитенциар\w+|лишения свободы"
    ),
    "migrants": Words(
        r"(im)?migrant\w*|refugees?|réfugiée?s?|asylum|asile|бежен\w+|(им)?мигрант\w*"
    ),
    "key": Words(
        r"msws?|key (population|group)s?|populations? clés?|ключев\w+ (групп|популяц)\w*|marps?"
        r"|(high(er)?|most.at).risk|(haut )risque|risque élevé|(высок|повышенн)\w+ риск\w*"
        r"|групп\w* риска|уязвим\w+ групп\w*"
    ),
}
WITH_HIV = Words(
    r"plhiv|plwha?|plwhiv|plha|[wc]lhiv|pvvih|pvv|лжвс?|вич.?(поз|полож|инф)\w*|вич ?\+|hiv ?\+(ve)?"
    r"|vih ?\+|(hiv|vih)(.?[12])?.?((sero|co.?)?(pos|inf)\w*|patients?|clinics?|cohort)"
    r"|(with|avec( le)?|par le|au|du|с) (hiv|vih|вич|aids|sida|спид\w*)"
    r"|(on|receiving|starting|initiating|sous|получающ\w+|на) (art|arv|tarv?|haart|арв?т)"
    r"|(aids|art) patients?|больн\w+ (вич|спид\w*)"
)
#: Patients in whom blood-borne infection is far commoner than in other people.
EXPOSED_PATIENTS = Words(
    r"(h[ae]+mo)?dialys\w+|(гемо)?диализ\w*|h[ae]+mophil\w+|гемофил\w+|thalass\w+|талассем\w+"
    r"|(poly|multi).?transfus\w+|stis?|stds?|ist|иппп|зппп|sexually transmitted"
)
PREGNANT = Words(
    r"anc|cpn|pmtct|ptme|ante.?natal|pr[ée]natal\w*|pregnan\w+|enceintes?|беременн\w+|дородов\w+"
)
#: Up to the end of the clause, what follows is said not to be there.
_DENIED = re.compile(
    r"\b(?:exclud\w+|except|without|sauf|hors|excluant|sans|кроме|исключ\w+|без)\b[^,;.()]*"
    r"|\b(?:non|not|no|не)[ -]\w+(?:[ -]\w+)?"
    r"|[^,;.()]*\b(?:excluded|exclue?s?|исключены)\b"
)


def affirmed(text: str) -> str:
    """Without the parts that deny or exclude, as in "adults, excluding prisoners"."""
    return _DENIED.sub(" ", spaced(text))


def key_population(text: str) -> str:
    """Its id, or ""."""
    text = affirmed(text)
    return next((name for name, words in KEY_POPULATIONS.items() if words.found_in(text)), "")
