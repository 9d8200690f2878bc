-- The release that a member's agent last reported; null if it has told none.
ALTER TABLE members ADD COLUMN version TEXT;

-- An intent that came back with a backup does nothing until an operator resumes it.
ALTER TABLE intents ADD COLUMN held BOOLEAN NOT NULL DEFAULT FALSE;
