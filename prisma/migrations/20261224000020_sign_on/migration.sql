ALTER TABLE "AuditEvent" ADD COLUMN "personSubject" TEXT, ADD COLUMN "personName" TEXT;

CREATE TABLE "SignOn" (
    "hospitalId" UUID NOT NULL,
    "name" TEXT NOT NULL,
    "issuer" TEXT NOT NULL,
    "clientId" TEXT NOT NULL,
    "clientSecret" TEXT,
    "scopes" TEXT[],
    "groupsClaim" TEXT NOT NULL,
    "groups" JSON NOT NULL,
    "sessionMinutes" INTEGER NOT NULL,
    "lastFailure" TEXT,
    "lastFailedAt" TIMESTAMPTZ(3),
    "createdAt" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,

    CONSTRAINT "SignOn_pkey" PRIMARY KEY ("hospitalId")
);
CREATE UNIQUE INDEX "SignOn_name_key" ON "SignOn"("name");
ALTER TABLE "SignOn" ADD CONSTRAINT "SignOn_hospitalId_fkey" FOREIGN KEY ("hospitalId") REFERENCES "Hospital"("id") ON DELETE CASCADE ON UPDATE CASCADE;

CREATE TABLE "Session" (
    "id" UUID NOT NULL,
    "hospitalId" UUID NOT NULL,
    "hash" TEXT NOT NULL,
    "role" "Role" NOT NULL,
    "personSubject" TEXT NOT NULL,
    "personName" TEXT NOT NULL,
    "createdAt" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,
    "expiresAt" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "Session_pkey" PRIMARY KEY ("id")
);
CREATE UNIQUE INDEX "Session_hash_key" ON "Session"("hash");
CREATE INDEX "Session_hospitalId_idx" ON "Session"("hospitalId");
ALTER TABLE "Session" ADD CONSTRAINT "Session_hospitalId_fkey" FOREIGN KEY ("hospitalId") REFERENCES "Hospital"("id") ON DELETE CASCADE ON UPDATE CASCADE;

ALTER TABLE "SignOn" ENABLE ROW LEVEL SECURITY;
ALTER TABLE "Session" ENABLE ROW LEVEL SECURITY;
CREATE POLICY own_rows ON "SignOn" TO edtwin_hospital USING ("hospitalId" = current_hospital());
CREATE POLICY own_rows ON "Session" TO edtwin_hospital USING ("hospitalId" = current_hospital());
GRANT SELECT, INSERT, DELETE, UPDATE ("lastFailure", "lastFailedAt") ON "SignOn" TO edtwin_hospital;
GRANT SELECT, INSERT, DELETE ON "Session" TO edtwin_hospital;
