import { Button, Code, CopyButton, NativeSelect, Text, TextInput } from "@mantine/core";
import { Plus } from "lucide-react";
import { type ReactNode, useState } from "react";
import { graphql, type SchemaType } from "../../src/graphql.ts";
import { useData } from "../api/hooks.ts";
import { Dialog, NameField } from "../parts/dialogs.tsx";
import { Badge, Notice, Panel } from "../parts/layout.tsx";
import { DataTable } from "../parts/table.tsx";
import { capitalised, instantText, inWords } from "../words/format.ts";

const KEYS = graphql("query { apiKeys(first: 100) { nodes { id name role ending expiresAt revokedAt } } }");
const CREATE = graphql(
  "mutation ($name: String!, $role: Role!, $expiresAt: DateTime) { createApiKey(name: $name, role: $role, expiresAt: $expiresAt) { secret } }",
);
const REVOKE = graphql("mutation ($id: ID!) { revokeApiKey(id: $id) { id } }");

const ROLES = [
  { value: "VIEWER", label: "Viewer: reads, and tries changes" },
  { value: "ANALYST", label: "Analyst: also adds files and saves" },
  { value: "ADMIN", label: "Admin: also deletes, and manages keys" },
];

export function Secret({ secret }: { secret?: string }): ReactNode {
  if (!secret) return null;
  const copy = (
    <CopyButton value={secret}>
      {({ copied, copy: onClick }) => (
        <Button size="compact-sm" variant="default" onClick={onClick}>
          {copied ? "Copied" : "Copy"}
        </Button>
      )}
    </CopyButton>
  );
  return (
    <Notice tone="good" role="status" action={copy}>
      Copy it now. It is shown only this once: <Code style={{ overflowWrap: "anywhere" }}>{secret}</Code>
    </Notice>
  );
}

export function Keys(): ReactNode {
  const keys = useData(KEYS, {}).apiKeys.nodes;
  const [isCreating, setCreating] = useState(false);
  const [revoking, setRevoking] = useState<{ id: string; name: string }>();
  const [secret, setSecret] = useState<string>();
  const state = (key: (typeof keys)[number]): ReactNode =>
    key.revokedAt ? (
      <Badge tone="plain">Revoked</Badge>
    ) : (
      <Button size="compact-sm" variant="default" aria-label={`Revoke ${key.name}`} onClick={() => setRevoking(key)}>
        Revoke
      </Button>
    );
  return (
    <Panel
      title="Keys"
      about="A key signs a person in, or lets a program use the API."
      actions={
        <Button variant="default" leftSection={<Plus size={16} />} onClick={() => setCreating(true)}>
          New key
        </Button>
      }
    >
      <Secret secret={secret} />
      {keys.length > 0 && (
        <DataTable
          label="Keys"
          rows={keys}
          rowKey={({ id }) => id}
          columns={[
            { heading: "Name", cell: ({ name }) => name },
            { heading: "Role", cell: ({ role }) => capitalised(inWords(role)) },
            { heading: "Key", cell: ({ ending }) => `…${ending}` },
            { heading: "Expires", cell: ({ expiresAt }) => (expiresAt ? instantText(expiresAt) : "Never") },
            { heading: "State", isUnlabelled: true, isNumber: true, cell: state },
          ]}
        />
      )}
      {isCreating && (
        <Dialog
          title="New key"
          verb="Create"
          onClose={() => setCreating(false)}
          act={async (send, fields) => {
            const expiresAt = fields.get("expires") ? new Date(`${fields.get("expires")}T00:00`).toISOString() : null;
            const role = fields.get("role") as SchemaType<"Role">;
            setSecret((await send(CREATE, { name: String(fields.get("name")), role, expiresAt })).createApiKey.secret);
          }}
        >
          <NameField name="" />
          <NativeSelect label="Role" name="role" data={ROLES} />
          <TextInput label="Expires on" description="Leave it empty for a key that lasts." name="expires" type="date" />
        </Dialog>
      )}
      {revoking && (
        <Dialog
          title="Revoke this key?"
          verb="Revoke"
          isDestructive
          onClose={() => setRevoking(undefined)}
          act={(send) => send(REVOKE, { id: revoking.id })}
        >
          <Text size="sm">
            Whoever uses <b>{revoking.name}</b> is locked out at once.
          </Text>
        </Dialog>
      )}
    </Panel>
  );
}
