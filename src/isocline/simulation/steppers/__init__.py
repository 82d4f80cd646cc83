"""The methods that advance a solution in time, compiled for each model through LLVM.

switches     rates with corners and jumps -> smooth rates, and functions to watch
system       those equations, and their forms for a crash and for a sliding mode
tape         a system -> a list of a few kinds of operation on power series
series       a tape -> code for its Taylor coefficients, or for its Jacobian
taylor       the explicit method, for one run; `lanes` has it for many at once
radau        the implicit method, on the sparse `elimination`
dense        what both do with the polynomial of a step: outputs, and the first crossing
frame        the array through which Python and a compiled method speak
run          a run under way, and `integrator`, which chooses its method as it goes
ir, machine  LLVM's language as Python expressions, and its compiler
"""
