"""What each outcome does to a unit's place: the table to check against the written policy."""

from dispatch.orders.model import Order
from dispatch.orders.parts import Outcome


def goes_to_bottom(order: Order, list_name: str, outcome: Outcome) -> bool:
    """Any outcome that is not in the table keeps the unit's place."""
    policy = order.policy(list_name)
    if order.want.unit:
        places = {Outcome.ACCEPTED: policy.on_name_request}
    else:
        places = {
            Outcome.ACCEPTED: "bottom",
            Outcome.DECLINED: policy.on_decline,
            Outcome.SILENT: policy.on_no_answer,
        }
    return bool(list_name) and places.get(outcome) == "bottom"
