"""Whether an investment pays: a table of cash flows, a project, or a turboexpander."""
