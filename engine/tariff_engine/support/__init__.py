"""What every layer needs: problems, limits, progress and threads."""
