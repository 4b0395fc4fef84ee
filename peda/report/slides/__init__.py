"""Slides as a PowerPoint file. `content/slides.py` has what they say."""
