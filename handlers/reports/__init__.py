"""What the database holds, as text, CSV, JSON and pages to print. Nothing here changes it."""
