"""Toneout, a Slack bot for wildland fire dispatch centers. Every module here is internal."""
