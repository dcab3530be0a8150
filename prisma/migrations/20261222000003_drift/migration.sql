CREATE TABLE "DriftCheck" (
    "departmentId" UUID NOT NULL,
    "hospitalId" UUID NOT NULL,
    "runId" UUID NOT NULL,
    "content" JSON NOT NULL,
    "checkedAt" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "DriftCheck_pkey" PRIMARY KEY ("departmentId")
);

CREATE TABLE "LineageEntry" (
    "id" UUID NOT NULL,
    "hospitalId" UUID NOT NULL,
    "departmentId" UUID NOT NULL,
    "runId" UUID,
    "previousRunId" UUID,
    "reason" TEXT NOT NULL,
    "outcome" TEXT NOT NULL,
    "message" TEXT NOT NULL,
    "lastDay" INTEGER,
    "contest" JSON,
    "createdAt" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,

    CONSTRAINT "LineageEntry_pkey" PRIMARY KEY ("id")
);

CREATE INDEX "DriftCheck_hospitalId_idx" ON "DriftCheck"("hospitalId");
CREATE INDEX "DriftCheck_runId_idx" ON "DriftCheck"("runId");
CREATE INDEX "LineageEntry_departmentId_id_idx" ON "LineageEntry"("departmentId", "id");
CREATE INDEX "LineageEntry_hospitalId_idx" ON "LineageEntry"("hospitalId");
CREATE INDEX "LineageEntry_runId_idx" ON "LineageEntry"("runId");
CREATE INDEX "LineageEntry_previousRunId_idx" ON "LineageEntry"("previousRunId");
CREATE UNIQUE INDEX "LineageEntry_one_pending" ON "LineageEntry"("departmentId") WHERE outcome = 'pending';

ALTER TABLE "DriftCheck" ADD CONSTRAINT "DriftCheck_hospitalId_fkey" FOREIGN KEY ("hospitalId") REFERENCES "Hospital"("id") ON DELETE CASCADE ON UPDATE CASCADE;
ALTER TABLE "DriftCheck" ADD CONSTRAINT "DriftCheck_departmentId_fkey" FOREIGN KEY ("departmentId") REFERENCES "Department"("id") ON DELETE CASCADE ON UPDATE CASCADE;
ALTER TABLE "LineageEntry" ADD CONSTRAINT "LineageEntry_hospitalId_fkey" FOREIGN KEY ("hospitalId") REFERENCES "Hospital"("id") ON DELETE CASCADE ON UPDATE CASCADE;
ALTER TABLE "LineageEntry" ADD CONSTRAINT "LineageEntry_departmentId_fkey" FOREIGN KEY ("departmentId") REFERENCES "Department"("id") ON DELETE CASCADE ON UPDATE CASCADE;
ALTER TABLE "DriftCheck" ADD CONSTRAINT "DriftCheck_runId_fkey" FOREIGN KEY ("runId") REFERENCES "Run"("id") ON DELETE CASCADE ON UPDATE CASCADE;
ALTER TABLE "LineageEntry" ADD CONSTRAINT "LineageEntry_runId_fkey" FOREIGN KEY ("runId") REFERENCES "Run"("id") ON DELETE SET NULL ON UPDATE CASCADE;
ALTER TABLE "LineageEntry" ADD CONSTRAINT "LineageEntry_previousRunId_fkey" FOREIGN KEY ("previousRunId") REFERENCES "Run"("id") ON DELETE SET NULL ON UPDATE CASCADE;

DO $$
DECLARE
  name text;
BEGIN
  FOREACH name IN ARRAY ARRAY['DriftCheck', 'LineageEntry'] LOOP
    EXECUTE format('ALTER TABLE %I ENABLE ROW LEVEL SECURITY', name);
    EXECUTE format('CREATE POLICY own_rows ON %I TO edtwin_hospital USING ("hospitalId" = current_hospital())', name);
    EXECUTE format('GRANT SELECT, INSERT ON %I TO edtwin_hospital', name);
  END LOOP;
END $$;

GRANT UPDATE ("runId", content, "checkedAt") ON "DriftCheck" TO edtwin_hospital;
GRANT UPDATE (outcome, message, "lastDay", contest) ON "LineageEntry" TO edtwin_hospital;
GRANT DELETE ON "Evaluation" TO edtwin_hospital;
