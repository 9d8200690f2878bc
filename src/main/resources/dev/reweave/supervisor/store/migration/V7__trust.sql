-- A member's policy, authorities and admission as it last reported them, in JSON; null if it has none.
ALTER TABLE members ADD COLUMN trust TEXT;
