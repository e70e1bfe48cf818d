-- The key with which a key or a session was made, and with which it ends. A link names that key in its
-- issuer. There is no foreign key: a row whose key is missing has ended.
ALTER TABLE api_keys ADD COLUMN made_with BIGINT;
CREATE INDEX api_keys_by_maker ON api_keys (made_with);

ALTER TABLE sessions ADD COLUMN made_with BIGINT;
