"""Run by Alembic. The version table is our own, so a host's migrations never meet ours."""

from alembic import context

context.configure(
    connection=context.config.attributes["connection"],
    version_table="gridcover_alembic_version",
    transactional_ddl=True,
)
with context.begin_transaction():
    context.run_migrations()
