"""Reads events written as JSON, JSON Lines or CloudEvents, and gives their JSON Schema."""
