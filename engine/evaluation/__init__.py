"""Carries accounts through time."""
