"""The plan: a center's people, resources and policy."""
