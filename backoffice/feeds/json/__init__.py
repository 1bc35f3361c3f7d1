"""Reads events written as JSON, JSON Lines or CloudEvents."""
