"""What every layer needs from the machine: compilation, threads, files, progress and extras."""
