"""The resources that a report names: by call sign, or as “2 engines”."""

import re

from dispatch.kernel.center import Center
from dispatch.language.call_signs import split_call_signs
from dispatch.language.vocabulary import same_kind
from dispatch.language.words import clip, fold, series
from dispatch.ledger.resources import lookup, plan_of
from dispatch.plan.models import CenterPlan
from dispatch.plan.response import Need, RunCard, read_need
from dispatch.smoke.level import current_level
from dispatch.smoke.model import Smoke, flagged
from dispatch.smoke.run_cards import closest_to, recommend

MOST_RESOURCES = 60
_NONE = ("none", "nobody", "no", "noresources", "nothing", "noneyet", "tofollow", "tbd")


def is_need(plan: CenterPlan, text: str) -> bool:
    need = read_need(text)
    return need is not None and any(same_kind(need.kind, kind) for kind in plan.kinds)


def named_resources(center: Center, smoke: Smoke, text: str) -> tuple[Smoke, list[str]]:
    """A count of a kind takes the closest that are free. The smoke is flagged if it is short."""
    signs: list[str] = []
    needs: list[Need] = []
    for part in re.split(r"(?i)[,;&+]| and ", text) if fold(text) not in _NONE else ():
        if not lookup(center, part) and is_need(center.plan, part) and (need := read_need(part)):
            needs.append(need)
        else:
            signs.append(part)
    typed = split_call_signs(", ".join(signs), lambda sign: lookup(center, sign) is not None)
    signs = [known.call_sign if (known := lookup(center, one)) else clip(one, 40) for one in typed]
    ready = [
        plan_of(center.plan, known)
        for known in closest_to(center, smoke.zone)
        if known.is_free and known.call_sign not in signs
    ]
    if needs and smoke.zone:
        made = recommend(RunCard(always=tuple(needs[:30])), current_level(center), ready)
        smoke, signs = flagged(smoke, "lacking", made.shortfall), [*signs, *made.call_signs]
    elif needs:
        wanted = series(need.words(need.count) for need in needs)
        smoke = flagged(smoke, "lacking", f"Wanted once the zone is known: {wanted}")
    return smoke, signs[:MOST_RESOURCES]
