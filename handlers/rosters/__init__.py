"""Reading a roster from a spreadsheet into the plan."""
