"""Why a kernel returned, and the sizes at which it does."""

RUNNING, DONE, STIFF, FAR, STUCK = range(5)
HUGE = 1e150
TINY = 1e-100  # below this, a member of an ensemble leaves its lane to be carried as a logarithm
