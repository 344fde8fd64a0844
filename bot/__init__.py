"""The running process: settings, command line, wiring and loops."""
