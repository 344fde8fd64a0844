"""The features that an order needs. One that nothing here has is asked about."""

from collections.abc import Callable, Iterable
from dataclasses import replace

from dispatch.kernel.command import Command
from dispatch.kernel.messages import Doubt, Tone, button, say
from dispatch.language.refusal import nearest
from dispatch.language.times import is_when
from dispatch.language.vocabulary import feature_key, standard_feature
from dispatch.language.words import series
from dispatch.orders.parts import Want
from dispatch.plan.models import CenterPlan


def known_needs(plan: CenterPlan, needs: Iterable[str]) -> tuple[str, ...]:
    """In the plan's spelling. `4x4 foam` is two."""
    known: list[str] = []
    for need in needs:
        parts = need.replace("/", " ").split()
        is_list = feature_key(need) not in plan.features and all(
            feature_key(one) in plan.features for one in parts
        )
        for one in parts if is_list else [need]:
            known.append(plan.features.get(feature_key(one), standard_feature(one)))
    return tuple(dict.fromkeys(known))


def require_known_needs(plan: CenterPlan, want: Want, again: Callable[[Want], Command]) -> None:
    """It would be a UTF at once, which is right only if the dispatcher means it."""
    unknown = [need for need in want.needs if feature_key(need) not in plan.features]
    if not unknown or want.is_meant:
        return
    rest = replace(want, needs=tuple(need for need in want.needs if need not in unknown))
    words = series(unknown)
    slips = [nearest(need, plan.features.values(), cutoff=0.75) or "" for need in unknown]
    choices = [(f"it needs {words}", replace(want, is_meant=True))]
    if all(slips):
        choices.insert(0, (f"with {series(slips)}", replace(rest, needs=(*rest.needs, *slips))))
    elif is_when(words) and not want.needed:
        choices.insert(0, (f"needed {words}", replace(rest, needed=words)))
    choices.append(("put it in the note", replace(rest, note=f"{want.note} {words}".strip())))
    (likely, meant), *others = choices
    raise Doubt(
        say(
            f"Not placed yet: nothing at {plan.code} has “{words}”",
            "If it is needed, the order is a UTF at once.",
            f"The features here are {series(plan.features.values(), most=15)}."
            * bool(plan.features),
            buttons=[
                button(f"Yes, {likely}", again(meant), Tone.GO),
                *(button(label[0].upper() + label[1:], again(one)) for label, one in others),
            ],
        )
    )
