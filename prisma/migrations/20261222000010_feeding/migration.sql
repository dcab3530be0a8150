ALTER TYPE "Role" ADD VALUE 'FEEDER';
ALTER TABLE "ApiKey" ADD COLUMN "departmentId" UUID;
ALTER TABLE "ApiKey" ADD CONSTRAINT "ApiKey_departmentId_fkey" FOREIGN KEY ("departmentId") REFERENCES "Department"("id") ON DELETE CASCADE ON UPDATE CASCADE;
ALTER TABLE "ApiKey" ADD CONSTRAINT "ApiKey_feeds_one_department" CHECK ((role::text = 'FEEDER') = ("departmentId" IS NOT NULL));
ALTER TABLE "Upload" ADD COLUMN "departmentId" UUID;
ALTER TABLE "Import" ADD COLUMN "feed" JSON;
GRANT UPDATE (feed) ON "Import" TO edtwin_hospital;

CREATE TABLE "FeedState" (
    "departmentId" UUID NOT NULL,
    "name" TEXT NOT NULL,
    "hospitalId" UUID NOT NULL,
    "content" JSON NOT NULL,

    CONSTRAINT "FeedState_pkey" PRIMARY KEY ("departmentId","name")
);
ALTER TABLE "FeedState" ADD CONSTRAINT "FeedState_hospitalId_fkey" FOREIGN KEY ("hospitalId") REFERENCES "Hospital"("id") ON DELETE CASCADE ON UPDATE CASCADE;
ALTER TABLE "FeedState" ADD CONSTRAINT "FeedState_departmentId_fkey" FOREIGN KEY ("departmentId") REFERENCES "Department"("id") ON DELETE CASCADE ON UPDATE CASCADE;
ALTER TABLE "FeedState" ENABLE ROW LEVEL SECURITY;
CREATE POLICY own_rows ON "FeedState" TO edtwin_hospital USING ("hospitalId" = current_hospital());
GRANT SELECT, INSERT, UPDATE (content) ON "FeedState" TO edtwin_hospital;

-- The numbers are CHANNEL_BITS, in packages/records/src/feeding/history.ts.
CREATE INDEX "DepartmentVisit_messages" ON "DepartmentVisit"("departmentId", "arrival") WHERE channels >= 8 AND arrival IS NOT NULL;
CREATE INDEX "DepartmentVisit_strays" ON "DepartmentVisit"("departmentId", "updatedAt") WHERE channels >= 32;
