-- Prisma writes and reads times in UTC without saying so. Where the database's own zone was another, release 0.1 thus
-- stored each time off by that zone's offset, and read it back right. Sessions now use UTC, so the offset is removed.
DO $$
DECLARE
  stored record;
BEGIN
  FOR stored IN
    SELECT * FROM (VALUES
      ('Hospital', 'createdAt'), ('ApiKey', 'createdAt'), ('ApiKey', 'expiresAt'), ('ApiKey', 'revokedAt'),
      ('OperatorKey', 'createdAt'), ('AuditEvent', 'createdAt'), ('LedgerEntry', 'createdAt'), ('Upload', 'createdAt'),
      ('Import', 'createdAt'), ('Dataset', 'createdAt'), ('ModelVersion', 'createdAt'), ('Run', 'createdAt'),
      ('Run', 'finishedAt')
    ) AS columns (table_name, column_name)
  LOOP
    EXECUTE format(
      'UPDATE %1$I SET %2$I = %2$I::timestamp AT TIME ZONE ''UTC'' WHERE %2$I <> %2$I::timestamp AT TIME ZONE ''UTC''',
      stored.table_name, stored.column_name);
  END LOOP;
END $$;

UPDATE "Run" SET "steppedAt" = now() WHERE "steppedAt" > now();
