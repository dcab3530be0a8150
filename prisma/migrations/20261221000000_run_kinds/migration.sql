CREATE TYPE "RunKind" AS ENUM ('CALIBRATION', 'BED_CALIBRATION', 'COMPARISON', 'ROSTER_SEARCH');
ALTER TABLE "Run" ADD COLUMN "kind" "RunKind", ADD COLUMN "failedSteps" INTEGER NOT NULL DEFAULT 0;
-- A setup of version 1 names its kind only if it is a study's, and has "counted" only if it is for a daily series.
UPDATE "Run" SET "kind" = coalesce(
  setup ->> 'kind',
  CASE WHEN setup -> 'counted' IS NULL THEN 'CALIBRATION' ELSE 'BED_CALIBRATION' END
)::"RunKind";
ALTER TABLE "Run" ALTER COLUMN "kind" SET NOT NULL;
GRANT UPDATE ("engineVersion", "failedSteps") ON "Run" TO edtwin_hospital;

-- Attempts are counted for each run, so that one run's failures do not count against another's.
ALTER TABLE "Evaluation" DROP COLUMN "attempts";
ALTER TABLE "RunRequest" ADD COLUMN "attempts" INTEGER NOT NULL DEFAULT 0;
GRANT UPDATE ("attempts"), DELETE ON "RunRequest" TO edtwin_hospital;
