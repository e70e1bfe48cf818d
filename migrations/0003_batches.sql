-- One action of staff on many organizations. It is stored so that any server can show its progress, and
-- carry on with it once the server that had claimed it has stopped renewing claimed_until.
CREATE TABLE batches (
    id BIGINT PRIMARY KEY,
    action TEXT NOT NULL,
    author TEXT NOT NULL,
    author_label TEXT NOT NULL,
    started_at BIGINT NOT NULL,
    claimed_until BIGINT NOT NULL
);
INSERT INTO counters (name, next_value) VALUES ('batch', 1);

CREATE TABLE batch_items (
    batch_id BIGINT NOT NULL REFERENCES batches (id) ON DELETE CASCADE,
    organization_id BIGINT NOT NULL REFERENCES organizations (id),
    outcome TEXT NOT NULL,
    message TEXT NOT NULL,
    PRIMARY KEY (batch_id, organization_id)
);
CREATE INDEX batch_items_by_outcome ON batch_items (outcome, batch_id, organization_id);
