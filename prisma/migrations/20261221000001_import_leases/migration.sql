ALTER TABLE "Import" ADD COLUMN "owner" TEXT, ADD COLUMN "leaseUntil" TIMESTAMPTZ(3);
GRANT UPDATE ("leaseUntil") ON "Import" TO edtwin_hospital;
