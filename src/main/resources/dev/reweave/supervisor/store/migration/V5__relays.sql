-- Whether a member keeps the connections of outbound-only ones. Those have an empty address.
ALTER TABLE members ADD COLUMN relay BOOLEAN NOT NULL DEFAULT FALSE;
