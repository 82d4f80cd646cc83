"""What the kinds of claim that are judged at numbers share."""
