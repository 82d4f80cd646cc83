"""A model's control problem -> its optimum, at rest or over a horizon.

`optimize` is the entry. It poses the problem at the model's numbers, and hands it to
`steady_optimum` or to `horizon_optimum`, whose steps are in `steady/` and `horizon/`. Each returns
an `Optimum`, with the `caveats` that say what it rests on.
"""
