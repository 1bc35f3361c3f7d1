"""Brings a database to the present format, with Alembic."""

from pathlib import Path

from alembic import command
from alembic.config import Config
from alembic.script import ScriptDirectory
from sqlalchemy import Connection


def _config() -> Config:
    config = Config()
    config.set_main_option("script_location", str(Path(__file__).parent).replace("%", "%%"))
    return config


def knows(revision: str) -> bool:
    return any(
        s.revision == revision for s in ScriptDirectory.from_config(_config()).walk_revisions()
    )


def upgrade(connection: Connection) -> None:
    """Runs within the caller's transaction, so that a crash leaves the old format whole."""
    config = _config()
    config.attributes["connection"] = connection
    command.upgrade(config, "head")
