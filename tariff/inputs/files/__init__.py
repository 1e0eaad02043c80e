"""The first stage: from paths, zips and frames to sheets of text."""
