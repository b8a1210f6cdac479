"""Smooth surfaces through scattered measurements that stay within their limits.

surface = tocher.fit(points, values, lower=0)
surface(x, y)                # anywhere
surface.grid(xs, ys)         # on a grid

`tocher.scipy` has replacements for SciPy's interpolators, and `tocher.dask` grids more points than
one machine holds.
"""

from importlib import import_module
from types import ModuleType

from . import _core
from . import scipy as scipy
from ._calls import TocherWarning
from ._fit import compare, fit, schemes
from ._mesh import Mesh, Places
from ._surface import Contour, Surface, load

__version__: str = _core.VERSION
__all__ = [
    "Contour",
    "Mesh",
    "Places",
    "Surface",
    "TocherWarning",
    "compare",
    "fit",
    "load",
    "schemes",
]

# Pickles record these names, so they must not depend on how the package is divided.
for _name in __all__:
    globals()[_name].__module__ = __name__


def __getattr__(name: str) -> ModuleType:
    """`tocher.dask` is imported on first use, as Dask is optional and slow to load."""
    if name != "dask":
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return import_module(".dask", __name__)
