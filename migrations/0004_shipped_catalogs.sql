-- The shipped catalogs get rows too, so that a new binary changes no decision by itself.
-- NULL marks a catalog that was loaded from a file.
ALTER TABLE catalogs ADD COLUMN shipped_version BIGINT;
