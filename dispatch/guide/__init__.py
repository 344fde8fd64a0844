"""A mobilization guide's rules on the ground. Each is off unless the plan has its section."""
