"""The untrusted search: a model and a claim -> a certificate that the checker has passed, or doubt.

    question      a model and a claim -> a Statement
    formulas      a Statement on formulas -> a Decision
    theorems      a Statement on solutions or on existence -> a Decision
    prove         the public call, over `theorems`

Each of the two deciders looks for a counterexample, and for a proof:

    examples      exact values that meet the hypotheses, drawn by `samples` from a `locus`
    methods       a file for each method of proof; it sees a `setting`, and proposes a rule
    search        proves the premises of that rule: by the methods again, or by
    implications  the one search for proofs of signs and identities

Anything here may guess. A verdict is verified only through `decision.certified`, which hands the
certificate to `isocline.verify`.
"""
