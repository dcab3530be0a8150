-- AlterTable
ALTER TABLE "Run" ADD COLUMN "name" TEXT;

GRANT UPDATE (name) ON "Dataset" TO edtwin_hospital;
GRANT UPDATE (name), DELETE ON "Run" TO edtwin_hospital;
