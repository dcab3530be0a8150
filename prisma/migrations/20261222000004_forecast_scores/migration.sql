CREATE TABLE "ForecastScore" (
    "departmentId" UUID NOT NULL,
    "day" INTEGER NOT NULL,
    "hospitalId" UUID NOT NULL,
    "forecasts" INTEGER NOT NULL,
    "scoredUntil" DOUBLE PRECISION NOT NULL,
    "content" JSON NOT NULL,

    CONSTRAINT "ForecastScore_pkey" PRIMARY KEY ("departmentId","day")
);

CREATE INDEX "ForecastScore_hospitalId_idx" ON "ForecastScore"("hospitalId");

ALTER TABLE "ForecastScore" ADD CONSTRAINT "ForecastScore_hospitalId_fkey" FOREIGN KEY ("hospitalId") REFERENCES "Hospital"("id") ON DELETE CASCADE ON UPDATE CASCADE;
ALTER TABLE "ForecastScore" ADD CONSTRAINT "ForecastScore_departmentId_fkey" FOREIGN KEY ("departmentId") REFERENCES "Department"("id") ON DELETE CASCADE ON UPDATE CASCADE;

ALTER TABLE "ForecastScore" ENABLE ROW LEVEL SECURITY;
CREATE POLICY own_rows ON "ForecastScore" TO edtwin_hospital USING ("hospitalId" = current_hospital());
GRANT SELECT, INSERT, UPDATE (forecasts, "scoredUntil", content) ON "ForecastScore" TO edtwin_hospital;
