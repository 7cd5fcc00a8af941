"""The three-index models of the thesis's chapter 3. Equation numbers are the thesis's."""
