"""The center's rules. Nothing here imports Slack, SQL or HTTP, or reads the clock."""
