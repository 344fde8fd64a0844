"""The Slack app manifest, from which each center makes its own app."""

from typing import Any

SCOPES = {
    "commands": "the slash commands",
    "chat:write": "posting and editing",
    "im:write": "finding a duty officer's DM",
    "im:history": "typed replies",
    "users:read": "checking the people in the plan",
    "users:read.email": "people given by email",
    "dnd:read": "telling when Do Not Disturb silences a page",
    "channels:read": "a public channel given by name",
    "groups:read": "a private channel given by name",
    "channels:history": "checking a public channel before posting again",
    "groups:history": "checking a private channel before posting again",
}
OPTIONAL_SCOPES = {"reactions:read": ("reaction_added", "a thumbs-up or thumbs-down on a page")}
"""Each with its event and its use. An app made from an earlier manifest works without them."""
EVENTS = ["message.im", "app_home_opened", *(event for event, _ in OPTIONAL_SCOPES.values())]
COMMANDS = {
    "/dispatch": ("Place orders, answer and set status", "order engine for Cedar Creek | help"),
    "/smoke": ("Page a smoke report", "zone: Estes Park location: Panorama Peak"),
}


def manifest() -> dict[str, Any]:
    return {
        "display_information": {
            "name": "Toneout",
            "description": "Pages duty officers in rotation for a wildland fire dispatch center",
            "background_color": "#9a3412",
        },
        "features": {
            "app_home": {
                "home_tab_enabled": True,
                "messages_tab_enabled": True,
                "messages_tab_read_only_enabled": False,
            },
            "bot_user": {"display_name": "Toneout", "always_online": False},
            "slash_commands": [
                {"command": name, "description": about, "usage_hint": hint, "should_escape": True}
                for name, (about, hint) in COMMANDS.items()
            ],
        },
        "oauth_config": {"scopes": {"bot": [*SCOPES, *OPTIONAL_SCOPES]}},
        "settings": {
            "event_subscriptions": {"bot_events": EVENTS},
            "interactivity": {"is_enabled": True},
            "org_deploy_enabled": False,
            "socket_mode_enabled": True,
            "token_rotation_enabled": False,
        },
    }
