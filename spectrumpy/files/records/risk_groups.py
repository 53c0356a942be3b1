"""Which of the standard groups of Modes of transmission the user's own names stand for."""

from collections import Counter
from collections.abc import Mapping, Sequence

from spectrumpy.core.records import Record
from spectrumpy.files.tables.proposal import Proposal, listed
from spectrumpy.models.mot.equations import MEDICAL
from spectrumpy.models.mot.inputs.columns import ALL
from spectrumpy.models.mot.inputs.published import GROUPS
from spectrumpy.text.i18n import _
from spectrumpy.text.populations import KEY_POPULATIONS, affirmed
from spectrumpy.text.vocabulary import Words, spaced, words_of

_OWN = "own"
_NO_RISK = Words(
    r"no risk|not at risk|(sans|aucun|pas de) risque|(без|нет|отсутствие) риска|abstinent\w*"
)
_NAMES = {
    "msm": KEY_POPULATIONS["msm"],
    "idu": KEY_POPULATIONS["idu"],
    "sex_workers": KEY_POPULATIONS["sex_workers"],
    "clients": Words(r"clients?|клиент\w*"),
    "casual": Words(r"casual|chs|multiple|occasionnel\w*|случайн\w+|нерегулярн\w+"),
    "low_risk": Words(
        r"low.risk|faible risque|risque faible|низк\w+ риск\w*|(stable|steady) (\w+ )?(couples?|partners?)"
        r"|couples? stables?|monogam\w+|моногам\w+"
    ),
    "medical_injections": Words(
        r"medical injections?|injections? médicales?|медицинск\w+ инъекци\w+"
    ),
    "blood_transfusions": Words(
        r"(blood )?transfus\w+( sanguines?)?|перелив\w+ крови|гемотрансфуз\w+"
    ),
}
_PARTNERS = Words(
    r"partners?|spouses?|wives|partenaires?|conjointe?s?|épouses?|партн[её]р\w*|ж[её]ны|супруг\w*"
)
#: It narrows any group but those that are of men anyway.
_MEN = Words(r"males?|men|hommes|masculins?|мужчин\w*")
_PLAIN = Words(
    r"females?|women|people|persons|those|with|regular|steady|sex(ual)?|heterosexuals?|population|group"
    r"|femmes|féminine?s?|personnes|ceux|avec|régulier\w*|sexuel\w*|hétérosexuel\w*|rapports?|groupe"
    r"|женщин\w*|лиц\w*|люд\w+|с|постоянн\w+|полов\w+|гетеросексуальн\w+|секс|связ\w+|контакт\w*|групп\w*"
)


def recognised(name: str) -> tuple[str, bool]:
    """The standard group that a name most likely means, or "", and whether that is sure."""
    if _NO_RISK.found_in(name):
        return "no_risk", not words_of(_PLAIN.taken_from(_NO_RISK.taken_from(name)))
    rest, found = affirmed(name), []
    is_whole = rest == spaced(name)
    for group, words in _NAMES.items():
        found += [group] if words.found_in(rest) else []
        rest = words.taken_from(rest)
    if "clients" in found and "sex_workers" in found:
        found.remove("sex_workers")
    if not found:
        return "", False
    group = found[0]
    if partners := _PARTNERS.found_in(rest):
        # "Casual partners" are the group itself, and "partners of those with casual sex" are not.
        text = spaced(name)
        is_first = text.find(partners) < text.find(_NAMES[group].found_in(name))
        is_bare = len(words_of(text)) == 2
        group = f"partners_{group}" if group != "casual" or (is_first and not is_bare) else group
    if group in ("clients", "msm"):
        rest = _MEN.taken_from(rest)
    is_plain = not words_of(_PLAIN.taken_from(_PARTNERS.taken_from(rest)))
    return (group, is_whole and is_plain and len(found) == 1) if group in GROUPS else ("", False)


def _is_described(row: Record) -> bool:
    return "exposed_to" in row or row.get("route") in (*MEDICAL, "none")


def _kinds(proposal: Proposal, rows: Sequence[Record]) -> tuple[dict[str, str], dict[str, str]]:
    """What each of the user's own groups is like, and those that are a standard group outright."""
    guesses = {row["group"]: recognised(row["group"]) for row in rows if row["group"] not in GROUPS}
    taken = Counter(
        [*(row["group"] for row in rows), *(guess for guess, _sure in guesses.values())]
    )
    options = {
        _OWN: _("Its own group, exposed to itself"),
        ALL: _("Its own group, exposed to all adults"),
    }
    options |= {name: _(group.label) for name, group in GROUPS.items()}
    like, renamed = {}, {}
    for row in rows:
        name = row["group"]
        guess, is_sure = guesses.get(name, ("", False))
        if name in GROUPS or (_is_described(row) and not is_sure):
            continue
        doubt = _("The group “{name}” is not recognised. Which is it like?").format(name=name)
        rivals = [guess, _OWN, ALL] if guess else options
        like[name] = proposal.decide(
            f"group:{name}",
            name,
            options,
            guess or _OWN,
            doubt="" if is_sure else doubt,
            rivals=rivals,
        )
        if is_sure and like[name] == guess and taken[guess] == 1:
            renamed[name] = guess
    return like, renamed


def _exposed_to(name: str, kinds: Mapping[str, str]) -> str:
    """`kinds` has every row's name, and the standard group that it is or is like."""
    kind = kinds[name]
    if kind not in GROUPS:
        return ALL if kind == ALL else name
    partner = GROUPS[kind].exposed_to
    if partner == kind:
        return name
    return partner if partner in kinds else next((n for n, k in kinds.items() if k == partner), "")


def settle_groups(proposal: Proposal, rows: Sequence[Record]) -> list[Record]:
    """A group that keeps its own name takes the route, the partners and the risks of the one that
    it is like, where the table gives none."""
    like, renamed = _kinds(proposal, rows)
    names: list[str] = [row["group"] for row in rows]
    kinds = {renamed.get(name, name): like.get(name, name) for name in names}
    settled, exposures = list[Record](), []
    for row in rows:
        own = dict(row)
        own |= {
            key: renamed[own[key]] for key in ("group", "exposed_to") if own.get(key) in renamed
        }
        name, standard = own["group"], GROUPS.get(kinds[own["group"]])
        if standard and name not in GROUPS:
            risks = {
                "transmission_with_sti": standard.with_sti,
                "transmission_no_sti": standard.no_sti,
            }
            own = {"route": standard.route} | {k: v for k, v in risks.items() if v} | own
        partner = _exposed_to(name, kinds)
        is_implied = name in GROUPS and partner == GROUPS[name].exposed_to
        if partner and not is_implied and not _is_described(own):
            own["exposed_to"] = partner
            exposures.append(f"{_shown(name)} → {_shown(partner)}")
        settled.append(own)
    if renamed:
        pairs = (f"{name} → {_shown(group)}" for name, group in renamed.items())
        proposal.say(
            _("{column} was read so: {cells}").format(column=_("Group"), cells=listed(pairs, 20))
        )
    if exposures:
        proposal.say(f"{_('Exposed to')}: {listed(exposures, 20)}")
    return settled


def _shown(name: str) -> str:
    return _(GROUPS[name].label) if name in GROUPS else _("All adults") if name == ALL else name
