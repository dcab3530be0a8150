import { Button, Menu, TextInput } from "@mantine/core";
import { Plus, Power, Send } from "lucide-react";
import { type ReactNode, useState } from "react";
import { graphql } from "../../src/graphql.ts";
import { useAction, useData } from "../api/hooks.ts";
import { Dialog, Manage } from "../parts/dialogs.tsx";
import { Badge, More, Panel } from "../parts/layout.tsx";
import { Problem } from "../parts/states.tsx";
import { DataTable } from "../parts/table.tsx";
import { capitalised, instantText, inWords } from "../words/format.ts";
import { Secret } from "./keys.tsx";

const WEBHOOKS = graphql(`query {
  webhooks(first: 50) { nodes { id name url isEnabled disabledReason lastDeliveredAt } }
  webhookDeliveries(first: 10) { nodes { id type status createdAt attempts { statusCode error } } } }`);
const CREATE = graphql("mutation ($input: WebhookInput!) { createWebhook(input: $input) { secret } }");
const UPDATE = graphql(
  "mutation ($id: ID!, $input: WebhookChangeInput!) { updateWebhook(id: $id, input: $input) { id } }",
);
const TEST = graphql("mutation ($id: ID!) { testWebhook(id: $id) { id } }");
const DELETE = graphql("mutation ($id: ID!) { deleteWebhook(id: $id) }");

const TONES = { DELIVERED: "good", FAILED: "bad", PENDING: "info" } as const;

export function Webhooks(): ReactNode {
  const { webhooks, webhookDeliveries } = useData(
    WEBHOOKS,
    {},
    { every: (data) => data.webhookDeliveries.nodes.some(({ status }) => status === "PENDING") && 3000 },
  );
  const [isCreating, setCreating] = useState(false);
  const [secret, setSecret] = useState<string>();
  const test = useAction((send, id: string) => send(TEST, { id }));
  const enable = useAction((send, { id, isEnabled }: { id: string; isEnabled: boolean }) =>
    send(UPDATE, { id, input: { isEnabled } }),
  );
  const options = ({ id, name, isEnabled }: (typeof webhooks.nodes)[number]): ReactNode => (
    <Manage
      name={name}
      loss="Its deliveries go with it."
      rename={(send, given) => send(UPDATE, { id, input: { name: given } })}
      remove={(send) => send(DELETE, { id })}
    >
      <Menu.Item leftSection={<Send size={15} />} onClick={() => test.mutate(id)}>
        Send a test
      </Menu.Item>
      <Menu.Item leftSection={<Power size={15} />} onClick={() => enable.mutate({ id, isEnabled: !isEnabled })}>
        {isEnabled ? "Turn off" : "Turn on"}
      </Menu.Item>
    </Manage>
  );
  return (
    <Panel
      title="Webhooks"
      about="Other systems can be told of alerts and finished work. No patient data is sent."
      actions={
        <Button variant="default" leftSection={<Plus size={16} />} onClick={() => setCreating(true)}>
          New webhook
        </Button>
      }
    >
      <Secret secret={secret} />
      <Problem error={test.error ?? enable.error} />
      {webhooks.nodes.length > 0 && (
        <DataTable
          label="Webhooks"
          rows={webhooks.nodes}
          rowKey={({ id }) => id}
          columns={[
            {
              heading: "Name",
              cell: ({ name, url }) => (
                <>
                  {name}
                  <p className="quiet" style={{ overflowWrap: "anywhere" }}>
                    {url}
                  </p>
                </>
              ),
            },
            {
              heading: "State",
              cell: ({ isEnabled, disabledReason }) => (
                <>
                  <Badge tone={isEnabled ? "good" : "plain"}>{isEnabled ? "On" : "Off"}</Badge> {disabledReason}
                </>
              ),
            },
            {
              heading: "Last delivery",
              cell: ({ lastDeliveredAt }) => (lastDeliveredAt ? instantText(lastDeliveredAt) : "None yet"),
            },
            { heading: "Options", isUnlabelled: true, width: 44, cell: options },
          ]}
        />
      )}
      {webhookDeliveries.nodes.length > 0 && (
        <More label="The latest deliveries">
          <DataTable
            label="Deliveries"
            rows={webhookDeliveries.nodes}
            columns={[
              { heading: "Event", cell: ({ type }) => type },
              { heading: "When", cell: ({ createdAt }) => instantText(createdAt) },
              {
                heading: "State",
                cell: ({ status }) => <Badge tone={TONES[status]}>{capitalised(inWords(status))}</Badge>,
              },
              {
                heading: "Last answer",
                cell: ({ attempts }) => attempts.at(-1)?.error ?? attempts.at(-1)?.statusCode ?? "–",
              },
            ]}
          />
        </More>
      )}
      {isCreating && (
        <Dialog
          title="New webhook"
          verb="Create"
          onClose={() => setCreating(false)}
          act={async (send, fields) =>
            setSecret((await send(CREATE, { input: { url: String(fields.get("url")) } })).createWebhook.secret)
          }
        >
          <TextInput
            label="URL"
            description="It is sent every event, signed with a secret that you get next."
            name="url"
            type="url"
            required
            withAsterisk={false}
            data-autofocus
          />
        </Dialog>
      )}
    </Panel>
  );
}
