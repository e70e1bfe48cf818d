-- What is needed to read an entry's changes in words. The hash covers it, unless it is empty, as it is
-- in the entries from before this migration.
ALTER TABLE audit ADD COLUMN annex TEXT NOT NULL DEFAULT '';
CREATE INDEX audit_by_author ON audit (author, sequence);

-- The next two tables are derived from the entries. The program adds those numbered up to "unindexed".
ALTER TABLE audit_head ADD COLUMN unindexed BIGINT NOT NULL DEFAULT 0;
UPDATE audit_head SET unindexed = sequence;

-- Each thing that an entry concerns. The staff log is organization 0.
CREATE TABLE audit_objects (
    organization_id BIGINT NOT NULL,
    object TEXT NOT NULL,
    sequence BIGINT NOT NULL,
    name_key TEXT NOT NULL
);
CREATE INDEX audit_objects_by_object ON audit_objects (organization_id, object, sequence);

-- A role before and after each entry that changed it. A built-in role with no override is its default.
CREATE TABLE role_versions (
    organization_id BIGINT NOT NULL,
    role_id TEXT NOT NULL,
    sequence BIGINT NOT NULL,
    role_before TEXT,
    role_after TEXT NOT NULL
);
CREATE INDEX role_versions_by_role ON role_versions (organization_id, role_id, sequence);

-- Refusals that a stranger can repeat are counted here, and only some of them are logged.
CREATE TABLE repeated_refusals (
    source TEXT PRIMARY KEY,
    attempts BIGINT NOT NULL,
    since BIGINT NOT NULL
);
