import { createApiKey, eraseHospital, revokeApiKey } from "../services/account.ts";
import { Scope } from "../services/scope.ts";
import { type AuditEvent, listAuditEvents, type Person } from "../store/audit.ts";
import { type Hospital, ownHospital } from "../store/hospitals.ts";
import { type ApiKey, listKeys, ROLES } from "../store/keys.ts";
import { totalUsage } from "../store/ledger.ts";
import { builder, COSTLY, enumOf } from "./builder.ts";
import { addPageQuery } from "./pages.ts";
import { UsageType } from "./usage.ts";

export const Role = enumOf(
  "Role",
  [...ROLES, "FEEDER"] as const,
  "A VIEWER reads. An ANALYST also uploads and runs. An ADMIN also manages keys, exports and deletes. A FEEDER only feeds one department, and reads nothing.",
);
const ADMIN = { access: "ADMIN" } as const;

const Quota = builder.objectRef<Hospital>("Quota").implement({
  fields: (t) => ({
    maxRunningRuns: t.exposeInt("maxRunningRuns"),
    maxDatasets: t.exposeInt("maxDatasets"),
    requestsPerMinute: t.exposeInt("requestsPerMinute", {
      description: "For all the hospital's keys together, on each server.",
    }),
    monthlyCost: t.exposeFloat("monthlyCost", {
      nullable: true,
      description: "For a calendar month in UTC. Null for no limit.",
    }),
  }),
});

export const HospitalType = builder.objectRef<Hospital>("Hospital").implement({
  fields: (t) => ({
    id: t.exposeID("id"),
    name: t.exposeString("name"),
    createdAt: t.expose("createdAt", { type: "DateTime" }),
    quota: t.field({ type: Quota, resolve: (hospital) => hospital }),
    usage: t.field({
      type: UsageType,
      description: "Of the runs that began in the period.",
      extensions: COSTLY,
      args: { from: t.arg({ type: "DateTime" }), before: t.arg({ type: "DateTime" }) },
      resolve: ({ id }, { from, before }, { backend }) =>
        new Scope(backend, { hospitalId: id, keyId: null }).ask(totalUsage, from, before),
    }),
  }),
});

const ApiKeyType = builder.objectRef<ApiKey>("ApiKey").implement({
  fields: (t) => ({
    id: t.exposeID("id"),
    name: t.exposeString("name"),
    role: t.expose("role", { type: Role }),
    departmentId: t.exposeID("departmentId", { nullable: true, description: "The one that a FEEDER may feed." }),
    ending: t.exposeString("ending", { description: "The secret's last four characters." }),
    createdAt: t.expose("createdAt", { type: "DateTime" }),
    expiresAt: t.expose("expiresAt", { type: "DateTime", nullable: true }),
    revokedAt: t.expose("revokedAt", { type: "DateTime", nullable: true }),
  }),
});

export const NewApiKey = builder.objectRef<ApiKey & { secret: string }>("NewApiKey").implement({
  fields: (t) => ({
    key: t.field({ type: ApiKeyType, resolve: (key) => key }),
    secret: t.exposeString("secret", { description: "Shown only this once." }),
  }),
});

export const PersonType = builder.objectRef<Person>("Person").implement({
  description: "Somebody who has signed on with the hospital's identity provider.",
  fields: (t) => ({
    subject: t.exposeString("subject", { description: "Their lasting id with the provider." }),
    name: t.exposeString("name", { description: "As the provider gave it at the time." }),
  }),
});

const AuditEventType = builder.objectRef<AuditEvent>("AuditEvent").implement({
  fields: (t) => ({
    id: t.exposeID("id"),
    createdAt: t.expose("createdAt", { type: "DateTime" }),
    action: t.exposeString("action", {
      description:
        "The name of a mutation, or signIn, signInRefused, signOut, importHospital, feed, takeSnapshot, export, downloadModel, downloadVisits, downloadReport or downloadBoardPack.",
    }),
    subjectId: t.exposeID("subjectId"),
    keyId: t.exposeID("keyId", {
      nullable: true,
      description: "Null for a person, and for a command on the server's own machine.",
    }),
    person: t.field({
      type: PersonType,
      nullable: true,
      resolve: ({ personSubject: subject, personName: name }) => (subject && name ? { subject, name } : null),
    }),
  }),
});

addPageQuery(ApiKeyType, {
  field: "apiKeys",
  description: "The hospital's keys",
  ...ADMIN,
  list: ({ scope }, page) => scope.ask(listKeys, page),
});
addPageQuery<AuditEvent, { action?: string }>(AuditEventType, {
  field: "auditLog",
  description: "Every change and every download",
  ...ADMIN,
  filter: (t) => ({ action: t.string() }),
  list: ({ scope }, page) => scope.ask(listAuditEvents, page),
});

builder.queryFields((t) => ({
  hospital: t.field({
    type: HospitalType,
    description: "The one that the key belongs to.",
    resolve: (_, __, { scope }) => scope.ask(ownHospital),
  }),
  role: t.field({
    type: Role,
    description: "The key's own.",
    resolve: (_, __, { caller }) => caller.role as (typeof ROLES)[number],
  }),
  exportUrl: t.string({
    description: "GET it for all the hospital's data as a zip file.",
    extensions: ADMIN,
    resolve: (_, __, { origin }) => `${origin}/export.zip`,
  }),
}));

builder.mutationFields((t) => ({
  createApiKey: t.field({
    type: NewApiKey,
    extensions: ADMIN,
    args: {
      name: t.arg.string({ required: true }),
      role: t.arg({ type: Role, required: true }),
      departmentId: t.arg.id({ description: "For a FEEDER." }),
      expiresAt: t.arg({ type: "DateTime" }),
    },
    resolve: (_, key, { scope }) => createApiKey(scope, key),
  }),
  revokeApiKey: t.field({
    type: ApiKeyType,
    description: "The key stops working at once.",
    extensions: ADMIN,
    args: { id: t.arg.id({ required: true }) },
    resolve: (_, { id }, { scope }) => revokeApiKey(scope, id),
  }),
  deleteOwnHospital: t.id({
    description: "Deletes all that is stored for the hospital, for good, and returns its id.",
    extensions: ADMIN,
    args: { confirmName: t.arg.string({ required: true }) },
    resolve: (_, { confirmName }, { backend, scope }) => eraseHospital(backend, scope.hospitalId, confirmName),
  }),
}));
