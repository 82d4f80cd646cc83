"""A model and many points of parameters or starts -> rows of results for each.

axes, job     what is to be swept, cut into numbered batches of points
rests, runs   a batch of points -> a Batch of rows: equilibria, or the ends of runs
workers       the batches, done in threads or on a cluster, and given back in order
rows, store   the CSV file, and how a stopped sweep resumes
driver        `sweep`, which joins these
"""
