"""The search engine behind `anneal` and `smooth`. docs/search.md explains how it works."""

from core.runtime.unseen_package import import_without

# Every kernel is compiled through this package, so Numba is first imported here. If it sees SciPy,
# it loads SciPy's linear algebra, which no kernel uses and for which the first answer would wait.
import_without("scipy", "numba", "numba.np.arraymath")
