-- One schema for SQLite and Postgres, so only BIGINT and TEXT are used: flags are 0 or 1, times are
-- seconds since 1970, and lists are JSON. A column named *_key holds text folded by the program, so
-- that both engines agree on what is the same name.

-- Ids are drawn from here, and so are never reused.
CREATE TABLE counters (
    name TEXT PRIMARY KEY,
    next_value BIGINT NOT NULL
);
INSERT INTO counters (name, next_value) VALUES ('organization', 1), ('group', 1), ('staff', 1), ('key', 1);

-- Catalogs that were loaded. The shipped ones are in the binary.
CREATE TABLE catalogs (
    name TEXT PRIMARY KEY,
    definition TEXT NOT NULL,
    revision BIGINT NOT NULL
);

-- revision counts an organization's writes. The version of a record is the revision that last wrote it,
-- so a server catches up by reading the rows whose version is newer than its own.
CREATE TABLE organizations (
    id BIGINT PRIMARY KEY,
    alias TEXT NOT NULL UNIQUE,
    name TEXT NOT NULL,
    name_key TEXT NOT NULL,
    catalog TEXT NOT NULL,
    features TEXT,
    is_system BIGINT NOT NULL,
    legacy TEXT,
    migration_status TEXT NOT NULL,
    ends_at BIGINT,
    created_at BIGINT NOT NULL,
    version BIGINT NOT NULL,
    revision BIGINT NOT NULL
);
CREATE INDEX organizations_by_name ON organizations (name_key);
CREATE INDEX organizations_by_deadline ON organizations (ends_at);

-- Custom roles, and overrides of built-in ones.
CREATE TABLE roles (
    organization_id BIGINT NOT NULL REFERENCES organizations (id),
    id TEXT NOT NULL,
    api_id TEXT NOT NULL,
    name TEXT NOT NULL,
    description TEXT NOT NULL,
    resource_type TEXT,
    entries TEXT NOT NULL,
    is_generated BIGINT NOT NULL,
    version BIGINT NOT NULL,
    PRIMARY KEY (organization_id, id)
);
CREATE INDEX roles_by_version ON roles (organization_id, version);

CREATE TABLE groups (
    organization_id BIGINT NOT NULL REFERENCES organizations (id),
    id BIGINT PRIMARY KEY,
    name TEXT NOT NULL,
    name_key TEXT NOT NULL,
    parent_id BIGINT,
    roles TEXT NOT NULL,
    version BIGINT NOT NULL,
    UNIQUE (organization_id, name_key)
);
CREATE INDEX groups_by_version ON groups (organization_id, version);

CREATE TABLE users (
    organization_id BIGINT NOT NULL REFERENCES organizations (id),
    id TEXT PRIMARY KEY,
    email TEXT NOT NULL,
    email_key TEXT NOT NULL,
    first_name TEXT NOT NULL,
    last_name TEXT NOT NULL,
    external_id TEXT,
    base_role TEXT,
    custom_role TEXT,
    roles TEXT NOT NULL,
    group_ids TEXT NOT NULL,
    sidebar_pages TEXT,
    invited BIGINT NOT NULL,
    disabled BIGINT NOT NULL,
    password_hash TEXT,
    version BIGINT NOT NULL,
    UNIQUE (email_key, organization_id)
);
CREATE INDEX users_by_version ON users (organization_id, version);

CREATE TABLE resources (
    organization_id BIGINT NOT NULL REFERENCES organizations (id),
    resource_type TEXT NOT NULL,
    id TEXT NOT NULL,
    name TEXT NOT NULL,
    owner_ids TEXT NOT NULL,
    group_ids TEXT NOT NULL,
    tags TEXT NOT NULL,
    shares TEXT NOT NULL,
    fields TEXT NOT NULL,
    version BIGINT NOT NULL,
    PRIMARY KEY (resource_type, id, organization_id)
);
CREATE INDEX resources_by_version ON resources (organization_id, version);

-- What was deleted, for servers that are catching up.
CREATE TABLE deletions (
    organization_id BIGINT NOT NULL REFERENCES organizations (id),
    version BIGINT NOT NULL,
    record TEXT NOT NULL
);
CREATE INDEX deletions_by_version ON deletions (organization_id, version);

CREATE TABLE staff (
    id BIGINT PRIMARY KEY,
    email TEXT NOT NULL,
    email_key TEXT NOT NULL UNIQUE,
    name TEXT NOT NULL,
    password_hash TEXT,
    disabled BIGINT NOT NULL
);

-- In the next three tables a secret is kept only as its SHA-256 hash, and an account is written
-- "staff:ID" or "user:ORGANIZATION:ID".
CREATE TABLE sessions (
    id_hash TEXT PRIMARY KEY,
    account TEXT,
    data TEXT NOT NULL,
    expires_at BIGINT NOT NULL
);
CREATE INDEX sessions_by_account ON sessions (account);

CREATE TABLE links (
    token_hash TEXT PRIMARY KEY,
    purpose TEXT NOT NULL,
    account TEXT,
    issuer TEXT NOT NULL,
    expires_at BIGINT NOT NULL
);
CREATE INDEX links_by_account ON links (account);

CREATE TABLE api_keys (
    id BIGINT PRIMARY KEY,
    token_hash TEXT NOT NULL UNIQUE,
    name TEXT NOT NULL,
    kind TEXT NOT NULL,
    organization_id BIGINT REFERENCES organizations (id),
    account TEXT,
    created_at BIGINT NOT NULL,
    expires_at BIGINT,
    last_used_at BIGINT
);
CREATE INDEX api_keys_by_organization ON api_keys (organization_id);
CREATE INDEX api_keys_by_account ON api_keys (account);

CREATE TABLE password_guesses (
    source_hash TEXT PRIMARY KEY,
    guesses BIGINT NOT NULL,
    since BIGINT NOT NULL
);

-- Each entry's hash covers the entry and the hash before it.
CREATE TABLE audit (
    sequence BIGINT PRIMARY KEY,
    recorded_at BIGINT NOT NULL,
    organization_id BIGINT,
    author TEXT NOT NULL,
    author_label TEXT NOT NULL,
    action TEXT NOT NULL,
    subject TEXT NOT NULL,
    summary TEXT NOT NULL,
    refused BIGINT NOT NULL,
    changes TEXT NOT NULL,
    hash TEXT NOT NULL
);
CREATE INDEX audit_by_organization ON audit (organization_id, sequence);

-- Its one row is locked last by every write, so entries are numbered in the order of their commits.
CREATE TABLE audit_head (
    sequence BIGINT NOT NULL,
    hash TEXT NOT NULL
);
INSERT INTO audit_head (sequence, hash) VALUES (0, '');
