"""The overhaul interval, and the choice to run on, overhaul or replace."""
