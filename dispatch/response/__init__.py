"""Initial attack: smoke reports, run cards and the dispatch level. No rotation list is used."""
