import { InputError } from "@edtwin/sim";
import { type Client, graphql, request } from "@edtwin/web";

const ID = graphql("query ($name: String!) { departmentId(name: $name) }");
const CURRENT = graphql("query ($id: ID!) { department(id: $id) { currentRun { id } } }");

export async function departmentIdOf(client: Client, name: string): Promise<string> {
  const { departmentId } = await request(client, ID, { name });
  if (departmentId) return departmentId;
  throw new InputError(
    `There is no department "${name}" for this key. See "edtwin department list", or add it with "edtwin department create".`,
  );
}

/** The id of the department's current calibration. */
export async function currentRunOf(client: Client, name: string): Promise<string> {
  const { department } = await request(client, CURRENT, { id: await departmentIdOf(client, name) });
  if (department?.currentRun) return department.currentRun.id;
  throw new InputError(`${name} has no calibration yet. Make one with "edtwin calibrate --department NAME".`);
}
