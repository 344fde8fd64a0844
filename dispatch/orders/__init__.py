"""Resource orders: paging duty officers in rotation until an order is filled or killed."""
