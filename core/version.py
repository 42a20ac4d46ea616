"""The program's version, which every saved result records."""

VERSION = "0.2.0"
