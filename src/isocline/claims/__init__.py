"""What a paper prints -> verdicts: one file for each kind of claim."""
