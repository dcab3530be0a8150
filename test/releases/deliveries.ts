/** Sends a department what the fixture of feeds holds, and reads back its visits. */
import { strFromU8, unzipSync } from "fflate";

const EVENTS =
  "mutation ($id: ID!, $events: [VisitEventInput!]!) { feedEvents(departmentId: $id, events: $events) { added } }";

/** `form` is "export", "hl7", "fhir" or "events". */
export async function deliver(client, id, { form, body }) {
  if (form === "export") return client.feedFile(id, body);
  if (form === "events") return client.query(EVENTS, { id, events: body });
  const response = await client.send(`/departments/${id}/${form}`, { method: "POST", body });
  const answer = await response.text();
  if (!response.ok || /MSA\|A[ER]/.test(answer)) throw new Error(answer);
  return answer;
}

/** The rows of each department's visits file, by the department's id. */
export async function visitsByDepartment(client) {
  const files = unzipSync(new Uint8Array(await (await client.send("/export.zip")).arrayBuffer()));
  return Object.fromEntries(
    Object.entries(files).flatMap(([path, bytes]) => {
      const [, id] = /^departments\/([\w-]+)\.csv$/.exec(path) ?? [];
      return id ? [[id, strFromU8(bytes).trim().split("\n").sort()]] : [];
    }),
  );
}

/** Undoes or redoes the chosen deliveries of each department, and returns the visits. `verb` is "undo" or "redo". */
export async function reverse(admin, departments, verb, choose = () => true) {
  for (const { id } of departments) {
    const { nodes } = await admin.query(
      `{ deliveries(first: 100, filter: { departmentId: "${id}" }) { nodes { number form } } }`,
    );
    for (const { number } of nodes.filter(choose))
      await admin.query(`mutation { ${verb}Delivery(departmentId: "${id}", number: ${number}) { added } }`);
  }
  return visitsByDepartment(admin);
}
