"""The guide's rules are advice. A dispatcher can go against one, with a reason that is logged."""

from dispatch.kernel.center import Center
from dispatch.kernel.rulebook import Role
from dispatch.language.refusal import Refusal
from dispatch.language.words import clip
from dispatch.ledger.duty import require_role


def unless_overridden(center: Center, rule: str, because: str, *, order: int | None = None) -> None:
    """Raises Refusal, with the rule, unless a dispatcher has given a reason."""
    if not because:
        raise Refusal(f"{rule} A dispatcher can override that by adding because: REASON")
    require_role(center, Role.DISPATCHER)
    center.log("override", f"{rule} Overridden because {clip(because, 300)}", order=order)
