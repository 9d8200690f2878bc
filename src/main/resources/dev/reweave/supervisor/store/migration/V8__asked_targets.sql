-- The target that a plan was asked to reach, in JSON; null for a plan from before this column.
ALTER TABLE plans ADD COLUMN target TEXT;
