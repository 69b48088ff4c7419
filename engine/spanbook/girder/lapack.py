"""LAPACK's tridiagonal solver from SciPy, without importing all of `scipy.linalg`.

That import took a seventh of a whole run. If SciPy ever moves its compiled module, the public way is taken.
"""

import sys
from importlib import import_module
from importlib.machinery import PathFinder
from importlib.util import module_from_spec
from pathlib import Path
from types import ModuleType

import scipy


def wrappers(compiled: str = "scipy.linalg._flapack") -> ModuleType:
    spec = PathFinder.find_spec(compiled, [str(Path(scipy.__file__).with_name("linalg"))])
    if spec is None or spec.loader is None:
        return import_module("scipy.linalg.lapack")
    if compiled in sys.modules:
        return sys.modules[compiled]
    module = module_from_spec(spec)
    spec.loader.exec_module(module)
    # It registers itself, and a later import of the package would then not bind it.
    sys.modules.pop(compiled, None)
    return module


dptsv = wrappers().dptsv
