"""The words of prevalence tables, in English, French and Russian. They are evidence, not proof:
a heading with other words in it is never taken for the nation's on these alone."""

from spectrumpy.text.vocabulary import Words

PREVALENCE = Words(
    r"(sero.?)?pr[ée]valen\w*|prev|распростран\w*|пораж[её]нност\w*|превалентност\w*"
)
HIV = Words(
    r"((people |persons |personnes |люд\w+,? )?(living|infected|vivant|живущ\w+) )?"
    r"(with |avec le |с )?(hiv|vih|вич)(.?(инфекци\w+|инфицир\w+|infections?|aids|sida))?|plhiv|pvvih|лжв"
    r"|infected|infectée?s|s[ée]ropositi\w+|инфицированн\w+"
)
#: Other things that are measured.
OTHER = Words(
    r"inciden\w*|newly|new (hiv|inf\w+|cases?|diagnos\w+)"
    r"|nouve\w+ (cas|infect\w+)|заболеваем\w*|нов(ые|ых)|впервые|выявл\w+"
    r"|deaths?|mortalit\w+|décès|смерт\w*|умерш\w+|coverage|couverture|охват\w*|arv?t|arv|tarv?|арв?т"
    r"|treat\w+|traitement|лечени\w+|терапи\w+|therapy|suppress\w+|know\w*|condoms?|orphans?|ratio"
    r"|tb|tubercul\w+|туберкул\w+|syphilis|сифилис\w*|h[ée]patit\w+|гепатит\w*|h[bc]v|hbsag|malaria"
    r"|paludisme|se|sd|std|standard (error|deviation)|écart.type|ошибк\w+|change|variation|прирост\w*"
    r"|weights?|poids|вес|rank|targets?|objectifs?|cibles?|цел[ьи]|целев\w+|план"
)
#: They mean numbers of people, unless a unit says otherwise.
COUNT = Words(
    r"numbers?|no|n|count|cases|tested|sample|size|positives?|nombre|effectifs?|cas|testée?s|positifs"
    r"|числ[оа]|количеств\w+|кол.во|случа\w+|обследован\w*|выборк\w+|положительн\w+|абс|чел(овек)?"
    r"|thousands?|milliers|тыс|codes?|id|код"
)
POPULATION = Words(r"populations?|pop|населени\w*|численность")
EVERYONE = Words(
    r"general population|population générale|общ\w+ (населени|популяци)\w*|total population"
)
LOW = Words(
    r"[qp]?0?2[.,]?5|low(er|est)?|lo|lb|lcl?|lci|ll|min(imum)?|inf([ée]rieure?)?|bas(se)?|нижн\w*|мин\w{0,8}|от"
)
HIGH = Words(
    r"[qp]?97[.,]?5|high(er|est)?|hi|ub|ucl?|uci|ul|upper|max(imum)?|sup([ée]rieure?)?|haute?|верхн\w*|макс\w*|до"
)
INTERVAL = Words(
    r"bounds?|limite?s?|bornes?|границ\w*|предел\w*|(95)?(ci|ui|ic|ди)(95)?|confiden\w+|confiance|interval\w*"
    r"|uncertainty|incertitude|range|fourchette|доверительн\w+|интервал\w*|диапазон\w*"
)
ADULTS = Words(r"adult\w*|взросл\w*")
OTHER_AGES = Words(
    r"young|youth|adolescent\w*|child\w*|infants?|p[ae]+diatric|all ages|jeunes|enfants?|tous (les )?âges"
    r"|молод\w+|подрост\w+|дет(и|ей|ск\w+)|все\w* возраст\w*"
)
WOMEN = Words(r"women|females?|girls|femmes|féminin\w*|filles|женщин\w*|женск\w+|жен|fmle")
MEN = Words(r"men|males?|boys|hommes|masculin\w*|garçons|мужчин\w*|мужск\w+|муж|mle")
NATIONAL = Words(
    r"nation\w*|total\w*|all|overall|(whole )?country(wide)?|ensemble|pays|всего|итого|вся|стран[аеы]"
    r"|национальн\w*|республик[аеи]|целом"
)
#: A part of a country.
PART = Words(
    r"urba[ni]\w*|rural\w*|city|capital\w*|ville|provinc\w+|district|county|oblast|r[ée]gion\w*"
    r"|город\w*|сел[оа]|сельск\w+|област\w+|район\w*|край|регион\w*"
)
#: These speak of all the parts.
BY_PART = Words(r"(by|par) \w+|по \w+ам|по областям|r[ée]gions|provinces|districts|regional")
AMONG = Words(r"among(st)?|chez|parmi|среди")
#: A place or a group follows them.
WITHIN = Words(r"among(st)?|chez|parmi|среди|in|at|for|dans|à|aux?|en|во?|у|по|для")
#: They add nothing to what the figures are.
FILLER = Words(
    r"estim\w+|modell?ed|central|point|mid|medium|median|mean|best|values?|val|valeurs?|data|données|numeric"
    r"|fact|obs|display|formatted|rounded|figures?|results?|ages?d?|âgée?s|years?|ans|old|to|sex(es)?"
    r"|both|btsx|deux|people|persons|personnes|indicat\w+|series|name|moyenne|general|générale"
    r"|оценк\w*|оценочн\w+|значени\w+|показател\w+|данные|возраст\w*|лет|об[ао]\w* пол\w+|средн(ее|яя)"
    r"|общ\w+|лиц\w*|людей"
    r"|trends?|curves?|levels?|annual|yearly|average|input|tendances?|évolution|courbe|niveau|annuel\w*"
    r"|динамик\w+|крив\w+|(еже)?годов\w+|reproductive|репродуктивн\w+"
)
#: They say where the figures came from, and nothing of whom they are about.
ORIGIN = Words(
    r"unaids|onusida|юнэ[ий]дс|oms|воз|spectrum|спектрум|epp|aim|[dp]hs|eds|ais|phia|surveys?|enquêtes?"
    r"|round|revis\w+|révis\w+|model\w*|modèle|smooth\w*|fit(ted)?|adjusted|final|projected|official"
    r"|модел\w+|официальн\w+|раунд\w*|исследовани\w+"
    r"|observ\w+|reported|weighted|updated|latest|current|baseline|calculated|calculée|pondérée|ajustée"
    r"|расч[её]тн\w+|прогнозн\w+|ministry|health|moh|ministère|santé|минздрав\w*"
)
SAMPLE = Words(r"n|tested|sample|testée?s|échantillon|обследован\w*|выборк\w+")
SOURCE = Words(r"sources?|notes?|источник\w*|примечани\w*")
