"""Pension mathematics at whole ages, in the notation of Winklevoss (1993). A module holds one concept."""
