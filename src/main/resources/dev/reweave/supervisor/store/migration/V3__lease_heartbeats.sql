-- The holder of a lease counts this up. Others take over when it stands still, so no clocks are compared.
ALTER TABLE plans ADD COLUMN lease_beat BIGINT NOT NULL DEFAULT 0;
