-- The ids of the roles that a role's holders may assign, as JSON. NULL is none.
ALTER TABLE roles ADD COLUMN assigns TEXT;

-- 1 if the list has never been set, so that a decision takes it as its request describes it.
ALTER TABLE resources ADD COLUMN owners_unset BIGINT NOT NULL DEFAULT 0;
ALTER TABLE resources ADD COLUMN groups_unset BIGINT NOT NULL DEFAULT 0;

-- The revision that last changed a group's members, or the records that a group or a user holds. Those lists
-- are stored on other rows, so the version of the group or the user does not cover them.
CREATE TABLE list_versions (
    organization_id BIGINT NOT NULL REFERENCES organizations (id),
    holder TEXT NOT NULL,
    version BIGINT NOT NULL,
    PRIMARY KEY (organization_id, holder)
);
CREATE INDEX list_versions_by_version ON list_versions (organization_id, version);
