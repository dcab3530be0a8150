/** Walks the schema, so that a new field is tried without anyone having to remember it. */
import {
  getNamedType,
  getNullableType,
  isEnumType,
  isInputObjectType,
  isLeafType,
  isListType,
  isNonNullType,
  isObjectType,
} from "graphql";
import { afterAll, beforeAll, expect, test } from "vitest";
import { createOperatorKey } from "../store/keys.ts";
import { sql } from "../testing/fixtures.ts";
import { populatedHospital, streamed, withRole } from "../testing/populated-hospital.ts";
import { clientOf, startTestServer } from "../testing/test-server.ts";
import { schema } from "./schema.ts";

/** The least role for each way in. A field that is not here fails the test. */
const NEEDS = {
  ANYONE: "prices",
  VIEWER:
    "dataset datasets model models builtInModels run runs runUpdate runUpdates usage ledger hospital role study studies quickComparison arePricesSet department departments departmentStatus alerts indicatorSets",
  ANALYST:
    "previewUpload createUpload importDataset startImport import discardUpload createModel estimateCalibration startCalibration cancelRun resumeRun chooseCandidate estimateStudy startStudy cancelStudy resumeStudy renameDataset renameRun renameStudy deleteStudy createDepartment updateDepartment setDepartmentIndicators calibrateDepartment estimateDepartmentCalibration",
  ADMIN:
    "apiKeys auditLog exportUrl createApiKey revokeApiKey deleteDataset deleteRun deleteOwnHospital deleteDepartment webhook webhooks webhookDelivery webhookDeliveries createWebhook updateWebhook deleteWebhook rotateWebhookSecret testWebhook retryWebhookDelivery",
  OPERATOR: "hospitals createHospital setQuota recoverAdminKey deleteHospital setWebhookNetworks",
};
const MAY = {
  VIEWER: ["VIEWER"],
  ANALYST: ["VIEWER", "ANALYST"],
  ADMIN: ["VIEWER", "ANALYST", "ADMIN"],
  OPERATOR: ["OPERATOR"],
};
const NOBODYS = "01900000-0000-7000-8000-000000000000";

const roots = {
  query: schema.getQueryType(),
  mutation: schema.getMutationType(),
  subscription: schema.getSubscriptionType(),
};
const fields = Object.entries(roots).flatMap(([operation, type]) =>
  Object.values(type.getFields()).map((field) => ({ operation, ...field })),
);

function idPaths(inputs, prefix = []) {
  return inputs.flatMap(({ name, type }) => {
    const named = getNamedType(type);
    if (isInputObjectType(named)) return idPaths(Object.values(named.getFields()), [...prefix, name]);
    return named.name === "ID" ? [[...prefix, name].join(".")] : [];
  });
}

/** Fills what is required and what lies on the way to `path`. `idAt` gives each id. */
function argumentsFor(inputs, path, idAt, prefix = "") {
  const wanted = inputs.filter(({ name, type }) => isNonNullType(type) || `${path}.`.startsWith(`${prefix}${name}.`));
  const sampleFor = ({ name, type }) => {
    const named = getNamedType(type);
    if (isInputObjectType(named))
      return argumentsFor(Object.values(named.getFields()), path, idAt, `${prefix}${name}.`);
    if (named.name === "ID") return idAt(prefix + name);
    return isEnumType(named) ? named.getValues()[0].name : ({ String: "x", Boolean: true }[named.name] ?? 1);
  };
  return Object.fromEntries(
    wanted.map((input) => [
      input.name,
      isListType(getNullableType(input.type)) ? [sampleFor(input)] : sampleFor(input),
    ]),
  );
}

async function call(client, { operation, name, args, type }, variables) {
  const given = args.filter((arg) => arg.name in variables);
  const list = (each) => (given.length > 0 ? `(${given.map(each).join(", ")})` : "");
  const named = getNamedType(type);
  const selection = isLeafType(named)
    ? ""
    : named.name.endsWith("Connection")
      ? "{ nodes { __typename } }"
      : "{ __typename }";
  const text = `${operation} ${list((arg) => `$${arg.name}: ${arg.type}`)} { ${name}${list((arg) => `${arg.name}: $${arg.name}`)} ${selection} }`;
  return operation === "subscription" ? (await streamed(client, text, variables))[0] : client.post(text, variables);
}

let server;
let victim;
let intruder;
let callers;
beforeAll(async () => {
  server = await startTestServer({ renderReport: async () => "report" });
  [victim, intruder] = [await populatedHospital(server), await populatedHospital(server)];
  callers = {
    VIEWER: await withRole(server, intruder, "VIEWER"),
    ANALYST: await withRole(server, intruder, "ANALYST"),
    ADMIN: intruder,
    OPERATOR: clientOf(server, await createOperatorKey(server.store)),
  };
});
afterAll(() => server.close());

async function rowsOf(hospitalId) {
  const tables = await sql(
    server.databaseUrl,
    "select table_name from information_schema.columns where column_name = 'hospitalId'",
  );
  const dumps = tables.map(({ table_name }) => `select t::text as row from "${table_name}" t where "hospitalId" = $1`);
  return sql(server.databaseUrl, `select md5(row) from (${dumps.join(" union all ")}) rows order by 1`, [hospitalId]);
}

test("only the roots take ids, so the walk below reaches them all", () => {
  const others = Object.values(schema.getTypeMap()).filter(
    (type) => isObjectType(type) && !Object.values(roots).includes(type),
  );
  expect(others.flatMap((type) => Object.values(type.getFields()).flatMap(({ args }) => idPaths(args)))).toEqual([]);
});

test.each(fields)("$name is open to its roles, and to no other", async (field) => {
  const [needed] = Object.entries(NEEDS).find(([, names]) => names.split(" ").includes(field.name)) ?? [];
  expect(needed).toBeDefined();
  const variables = argumentsFor(field.args, "", () => NOBODYS);
  for (const [role, client] of Object.entries(callers)) {
    const code = (await call(client, field, variables)).errors?.[0].extensions.code;
    expect(code === "FORBIDDEN", role).toBe(needed !== "ANYONE" && !MAY[role].includes(needed));
    expect(code ?? "NOT_FOUND").toBeOneOf(["FORBIDDEN", "NOT_FOUND", "BAD_USER_INPUT"]);
  }
  expect((await call(clientOf(server, "edtwin_guess"), field, variables)).errors[0].extensions.code).toBe(
    "UNAUTHENTICATED",
  );
});

test.each(fields.flatMap((field) => idPaths(field.args).map((path) => ({ ...field, path }))))(
  "$name takes another hospital's id as $path for one that does not exist",
  async ({ path, ...field }) => {
    const before = await rowsOf(victim.id);
    // The other ids are the intruder's own, so that the call gets as far as the one under test.
    const ownAt = (other) => intruder.ids[/(\w+)Id$/.exec(other)[1]];
    for (const client of [callers.VIEWER, callers.ANALYST, callers.ADMIN]) {
      const answer = async (id) =>
        JSON.stringify(
          await call(
            client,
            field,
            argumentsFor(field.args, path, (at) => (at === path ? id : ownAt(at))),
          ),
        );
      const unknown = await answer(NOBODYS);
      expect(unknown).toMatch(/NOT_FOUND|FORBIDDEN|:null}|"nodes":\[\]/);
      for (const id of Object.values(victim.ids)) expect((await answer(id)).replaceAll(id, NOBODYS)).toBe(unknown);
    }
    expect(await rowsOf(victim.id)).toEqual(before);
  },
);

test.each([
  ["PUT", "/uploads/:upload", "ANALYST"],
  ["GET", "/candidates/:candidate/model.yaml", "VIEWER"],
  ["GET", "/candidates/:candidate/validation.csv", "VIEWER"],
  ["GET", "/runs/:run/report.html", "VIEWER"],
  ["GET", "/export.zip", "ADMIN"],
])("%s %s needs %s, of the same hospital", async (method, route, needed) => {
  const status = async (client, { ids }) => {
    const response = await client.send(
      route.replace(/:(\w+)/, (_, kind) => ids[kind]),
      { method },
    );
    await response.arrayBuffer();
    return response.ok ? 200 : response.status;
  };
  for (const [role, client] of Object.entries(callers))
    expect(await status(client, intruder), role).toBe(MAY[role].includes(needed) ? 200 : 403);
  expect(await status(clientOf(server, ""), intruder)).toBe(401);
  if (route.includes(":")) expect(await status(intruder, victim)).toBe(404);
});

test("row-level security holds on its own, in every table", async () => {
  const asIntruder = (text) => server.store.forHospital(intruder.id, ({ db }) => db.$queryRawUnsafe(text));
  const tables = (await sql(server.databaseUrl, "select tablename from pg_tables where schemaname = 'public'")).map(
    ({ tablename }) => tablename,
  );
  for (const table of tables) {
    if (["OperatorKey", "_prisma_migrations"].includes(table)) {
      await expect(asIntruder(`select 1 from "${table}"`)).rejects.toThrow("permission denied");
      continue;
    }
    const owners = `select distinct ${table === "Hospital" ? "id" : '"hospitalId"'}::text as owner from "${table}"`;
    expect(await sql(server.databaseUrl, owners), table).toContainEqual({ owner: victim.id });
    expect(await asIntruder(owners), table).toEqual([{ owner: intruder.id }]);
  }
  expect(
    await asIntruder("select rolsuper or rolbypassrls as bypasses from pg_roles where rolname = current_user"),
  ).toEqual([{ bypasses: false }]);
  expect(await asIntruder(`delete from "Dataset" where id = '${victim.ids.dataset}' returning 1`)).toEqual([]);
  await expect(asIntruder(`insert into "Upload" values (gen_random_uuid(), '${victim.id}', 'x')`)).rejects.toThrow(
    "row-level security",
  );
  for (const change of [
    "update \"Dataset\" set hash = 'x'",
    "update \"Run\" set setup = '{}'",
    'delete from "AuditEvent"',
    'update "Hospital" set "maxDatasets" = 9',
  ]) {
    await expect(asIntruder(change)).rejects.toThrow("permission denied");
  }

  const [{ scope, location }] = await sql(
    server.databaseUrl,
    'select scope, location::text from "Evaluation" where "hospitalId" = $1',
    [victim.id],
  );
  const lookup = `select earliest_evaluation('${scope}', '${location}'::cube, 0.1) is not null as found`;
  expect(await asIntruder(lookup)).toEqual([{ found: false }]);
  expect(await server.store.forHospital(victim.id, ({ db }) => db.$queryRawUnsafe(lookup))).toEqual([{ found: true }]);
});
