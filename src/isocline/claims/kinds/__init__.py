"""The kinds of claim, a file each: from what is printed to a statement, and its finding."""
