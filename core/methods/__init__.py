"""The methods: a start, then any steps. `registry` lists them and `pipeline` runs them."""
