"""A model and a range of one or two parameters -> where its equilibria change.

`diagram` is the entry. It asks `points` for the bifurcations along one parameter, which come from
`critical` (exact elimination) or else from `detection` (along the curves of `continuation`), and
which `normal_forms` classifies. `curves` follows such points through a plane of two parameters.

`meeting` and `outcomes` answer what a claim about a threshold asks beside that.
"""
