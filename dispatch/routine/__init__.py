"""The daily routine: status, duty, check-ins, and going in and out of service."""
