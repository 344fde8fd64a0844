"""The interagency crew call: twenty people from several districts, under one order's clock."""
