"""Which crew holds when task times vary, in each way of working? Begin at `curves`."""
