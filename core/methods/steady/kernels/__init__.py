"""The compiled part of `steady`. `state` explains its words."""
