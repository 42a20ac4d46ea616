"""The case files described for editors and for the manual, made from the models."""
