"""A falsifier: it writes random claims, lets Isocline judge them, and attacks each verdict.

It shares no code with Isocline, and only `product` calls it, through the command line.

    formulas    reading, writing and evaluating formulas and relations
    systems     a model, with its equilibria and its runs
    meanings    what each kind of claim says at one choice of parameters
    models      random models
    claims      random claims on a model, true and subtly false
    attacks     from a claim and a verdict to a fault, if there is one
    product     the files that Isocline reads, and the answers that it gives
    campaign    all of it for one seed, and the counts

From the folder tests/, run `python -m falsifier --seeds 100`.
"""
