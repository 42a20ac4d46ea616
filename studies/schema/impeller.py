"""The impeller case with the tables that its jobs check for themselves."""

from ..impeller.case import ImpellerCase

WholeImpellerCase = ImpellerCase
