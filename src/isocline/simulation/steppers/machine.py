"""A module of LLVM's text -> a function of NumPy arrays, compiled for this processor."""

import ctypes
import ctypes.util
import os
import threading
from functools import cache

import llvmlite.binding as llvm
import numpy as np

from isocline import budget
from isocline.model.expressions import FUNCTIONS
from isocline.simulation.steppers.ir import Module

ENTRY = "advance"
LIBRARY = "library_"
"""Before the name of a function of C's mathematical library."""
_lock = threading.Lock()  # LLVM's context is shared


@cache
def _processor() -> tuple[str, str]:
    """Its name and features. The first call sets LLVM up."""
    llvm.initialize_native_target()
    llvm.initialize_native_asmprinter()
    library = ctypes.CDLL("ucrtbase" if os.name == "nt" else None)
    for name in (*FUNCTIONS, "pow"):
        address = ctypes.cast(getattr(library, name), ctypes.c_void_p).value
        llvm.add_symbol(LIBRARY + name, address)
    try:
        features = llvm.get_host_cpu_features().flatten()
    except RuntimeError:  # some virtual machines do not tell
        features = ""
    return llvm.get_host_cpu_name(), features


def vector_width() -> int:
    """The doubles in one register."""
    features = _processor()[1].split(",")
    if "+avx512f" in features:
        return 8
    if "+avx" in features:
        return 4
    return 2


class Compiled:
    """The module's function ENTRY, which takes pointers and gives a whole number.

    It runs without Python's lock, so that threads can share it.
    """

    def __init__(self, module: Module) -> None:
        budget.progress("compiling", 0, 1)
        with _lock:
            name, features = _processor()
            # The code is already as it should be. Higher levels, and more passes than these, which
            # put variables in registers and drop what is unused, cost time and gain nothing.
            machine = llvm.Target.from_default_triple().create_target_machine(
                cpu=name, features=features, opt=1, jit=True
            )
            parsed = llvm.parse_assembly(str(module))
            passes = llvm.create_new_module_pass_manager()
            passes.add_sroa_pass()
            passes.add_dead_code_elimination_pass()
            tuning = llvm.create_pipeline_tuning_options()
            passes.run(parsed, llvm.create_pass_builder(machine, tuning))
            self._engine = llvm.create_mcjit_compiler(parsed, machine)  # it owns the code
            self._engine.finalize_object()
            address = self._engine.get_function_address(ENTRY)
        pointers = [ctypes.POINTER(ctypes.c_double)] * len(module.functions[ENTRY].arguments)
        self._function = ctypes.CFUNCTYPE(ctypes.c_int64, *pointers)(address)

    def __call__(self, *arrays: np.ndarray) -> int:
        """`from_buffer` refuses an array that is not contiguous, and is quicker than `.ctypes`."""
        buffers = map(ctypes.c_double.from_buffer, arrays)  # type: ignore[arg-type]
        result: int = self._function(*buffers)
        return result
