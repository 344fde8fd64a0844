"""People in, messages out. No rule is decided here."""
