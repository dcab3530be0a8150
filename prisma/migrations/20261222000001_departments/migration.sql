ALTER TABLE "Dataset" ADD COLUMN     "departmentId" UUID;

CREATE TABLE "Department" (
    "id" UUID NOT NULL,
    "hospitalId" UUID NOT NULL,
    "name" TEXT NOT NULL,
    "timezone" TEXT NOT NULL,
    "settings" JSON NOT NULL,
    "idSecret" BYTEA NOT NULL,
    "isSynthetic" BOOLEAN NOT NULL DEFAULT false,
    "currentRunId" UUID,
    "pendingRunId" UUID,
    "lastFedAt" TIMESTAMPTZ(3),
    "upkeepDueAt" TIMESTAMPTZ(3),
    "createdAt" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,

    CONSTRAINT "Department_pkey" PRIMARY KEY ("id")
);

CREATE TABLE "DepartmentVisit" (
    "departmentId" UUID NOT NULL,
    "key" TEXT NOT NULL,
    "hospitalId" UUID NOT NULL,
    "arrival" DOUBLE PRECISION,
    "triage" DOUBLE PRECISION,
    "roomed" DOUBLE PRECISION,
    "doctor" DOUBLE PRECISION,
    "decision" DOUBLE PRECISION,
    "departure" DOUBLE PRECISION,
    "acuity" SMALLINT NOT NULL,
    "mode" SMALLINT NOT NULL,
    "outcome" SMALLINT NOT NULL,
    "area" SMALLINT NOT NULL,
    "channels" SMALLINT NOT NULL,
    "history" JSONB NOT NULL,
    "updatedAt" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,

    CONSTRAINT "DepartmentVisit_pkey" PRIMARY KEY ("departmentId","key")
);

CREATE TABLE "Alert" (
    "id" UUID NOT NULL,
    "hospitalId" UUID NOT NULL,
    "departmentId" UUID NOT NULL,
    "kind" TEXT NOT NULL,
    "subject" TEXT NOT NULL,
    "message" TEXT NOT NULL,
    "since" TIMESTAMPTZ(3) NOT NULL,
    "resolvedAt" TIMESTAMPTZ(3),
    "createdAt" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,

    CONSTRAINT "Alert_pkey" PRIMARY KEY ("id")
);

CREATE TABLE "IssuedForecast" (
    "id" UUID NOT NULL,
    "hospitalId" UUID NOT NULL,
    "departmentId" UUID NOT NULL,
    "runId" UUID,
    "origin" TIMESTAMPTZ(3) NOT NULL,
    "content" JSON NOT NULL,
    "createdAt" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,

    CONSTRAINT "IssuedForecast_pkey" PRIMARY KEY ("id")
);

CREATE INDEX "Department_currentRunId_idx" ON "Department"("currentRunId");

CREATE INDEX "Department_pendingRunId_idx" ON "Department"("pendingRunId");

CREATE UNIQUE INDEX "Department_hospitalId_name_key" ON "Department"("hospitalId", "name");

CREATE INDEX "DepartmentVisit_departmentId_arrival_idx" ON "DepartmentVisit"("departmentId", "arrival");

CREATE INDEX "Alert_departmentId_resolvedAt_idx" ON "Alert"("departmentId", "resolvedAt");

CREATE INDEX "Alert_hospitalId_idx" ON "Alert"("hospitalId");

CREATE INDEX "IssuedForecast_hospitalId_idx" ON "IssuedForecast"("hospitalId");

CREATE INDEX "IssuedForecast_runId_idx" ON "IssuedForecast"("runId");

CREATE UNIQUE INDEX "IssuedForecast_departmentId_origin_key" ON "IssuedForecast"("departmentId", "origin");

CREATE INDEX "Dataset_departmentId_idx" ON "Dataset"("departmentId");

ALTER TABLE "Dataset" ADD CONSTRAINT "Dataset_departmentId_fkey" FOREIGN KEY ("departmentId") REFERENCES "Department"("id") ON DELETE CASCADE ON UPDATE CASCADE;

ALTER TABLE "Department" ADD CONSTRAINT "Department_hospitalId_fkey" FOREIGN KEY ("hospitalId") REFERENCES "Hospital"("id") ON DELETE CASCADE ON UPDATE CASCADE;

ALTER TABLE "Department" ADD CONSTRAINT "Department_currentRunId_fkey" FOREIGN KEY ("currentRunId") REFERENCES "Run"("id") ON DELETE SET NULL ON UPDATE CASCADE;

ALTER TABLE "Department" ADD CONSTRAINT "Department_pendingRunId_fkey" FOREIGN KEY ("pendingRunId") REFERENCES "Run"("id") ON DELETE SET NULL ON UPDATE CASCADE;

ALTER TABLE "DepartmentVisit" ADD CONSTRAINT "DepartmentVisit_hospitalId_fkey" FOREIGN KEY ("hospitalId") REFERENCES "Hospital"("id") ON DELETE CASCADE ON UPDATE CASCADE;

ALTER TABLE "DepartmentVisit" ADD CONSTRAINT "DepartmentVisit_departmentId_fkey" FOREIGN KEY ("departmentId") REFERENCES "Department"("id") ON DELETE CASCADE ON UPDATE CASCADE;

ALTER TABLE "Alert" ADD CONSTRAINT "Alert_hospitalId_fkey" FOREIGN KEY ("hospitalId") REFERENCES "Hospital"("id") ON DELETE CASCADE ON UPDATE CASCADE;

ALTER TABLE "Alert" ADD CONSTRAINT "Alert_departmentId_fkey" FOREIGN KEY ("departmentId") REFERENCES "Department"("id") ON DELETE CASCADE ON UPDATE CASCADE;

ALTER TABLE "IssuedForecast" ADD CONSTRAINT "IssuedForecast_hospitalId_fkey" FOREIGN KEY ("hospitalId") REFERENCES "Hospital"("id") ON DELETE CASCADE ON UPDATE CASCADE;

ALTER TABLE "IssuedForecast" ADD CONSTRAINT "IssuedForecast_departmentId_fkey" FOREIGN KEY ("departmentId") REFERENCES "Department"("id") ON DELETE CASCADE ON UPDATE CASCADE;

ALTER TABLE "IssuedForecast" ADD CONSTRAINT "IssuedForecast_runId_fkey" FOREIGN KEY ("runId") REFERENCES "Run"("id") ON DELETE SET NULL ON UPDATE CASCADE;

CREATE UNIQUE INDEX "Alert_one_open" ON "Alert"("departmentId", "kind", "subject") WHERE "resolvedAt" IS NULL;

DO $$
DECLARE
  name text;
BEGIN
  FOREACH name IN ARRAY ARRAY['Department', 'DepartmentVisit', 'Alert', 'IssuedForecast'] LOOP
    EXECUTE format('ALTER TABLE %I ENABLE ROW LEVEL SECURITY', name);
    EXECUTE format('CREATE POLICY own_rows ON %I TO edtwin_hospital USING ("hospitalId" = current_hospital())', name);
    EXECUTE format('GRANT SELECT, INSERT ON %I TO edtwin_hospital', name);
  END LOOP;
END $$;

GRANT DELETE, UPDATE (name, timezone, settings, "currentRunId", "pendingRunId", "lastFedAt") ON "Department"
  TO edtwin_hospital;
GRANT DELETE, UPDATE (arrival, triage, roomed, doctor, decision, departure, acuity, mode, outcome, area, channels,
  history, "updatedAt") ON "DepartmentVisit" TO edtwin_hospital;
GRANT UPDATE (message, "resolvedAt") ON "Alert" TO edtwin_hospital;
