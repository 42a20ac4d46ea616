"""The job `risk`: which unit to repair first."""
