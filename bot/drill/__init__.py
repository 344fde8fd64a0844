"""The drill: the unchanged bot against a practice Slack on loopback."""
