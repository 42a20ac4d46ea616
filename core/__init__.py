"""What every layer shares: the error type, progress, atomic writing, threads, child processes and compiling."""
