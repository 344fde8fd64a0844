"""The pages and endpoints that the bot serves."""
