"""The jobs `blocks` and `tree`: the reliability of a system from that of its parts."""
