"""The steps to an optimal control over a finite time. All of them are floating point.

problem               the rates, the gain and the constraints as CasADi functions
concavity             whether a local optimum is global
policies              simple controls, run forward, to start from
dynamic_programming   with one state: the best policy on a grid, as a start and as a check
collocation           from a start and some phases to the nearest optimum, as one of the `paths`
arcs                  reads the bang and singular arcs off a path
refinement            from the starts to a path that no longer changes with the mesh
maximum_principle     how nearly that path meets it
"""
