"""A practice Slack: the Web API and Socket Mode, as strict as Slack is documented to be."""
