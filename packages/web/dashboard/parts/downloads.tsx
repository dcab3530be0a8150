import { Button, Menu, Modal } from "@mantine/core";
import { useMutation } from "@tanstack/react-query";
import { Download } from "lucide-react";
import type { ReactNode } from "react";
import { useSession } from "../api/session.ts";
import { Problem } from "./states.tsx";

export interface Offered {
  readonly label: string;
  readonly fileName: string;
  readonly url: string | null;
}

/** A menu of files. A plain link cannot carry the key, so each is fetched and then handed to the browser. */
export function Downloads({ label, files }: { label: string; files: readonly Offered[] }): ReactNode {
  const { client } = useSession();
  const download = useMutation({
    async mutationFn({ url, fileName }: Offered): Promise<void> {
      const href = URL.createObjectURL(await (await client.download(url ?? "")).blob());
      Object.assign(document.createElement("a"), { href, download: fileName }).click();
      setTimeout(() => URL.revokeObjectURL(href), 60_000);
    },
  });
  const offered = files.filter(({ url }) => url);
  if (offered.length === 0) return null;
  return (
    <>
      <Menu position="bottom-end" shadow="md" withInitialFocusPlaceholder={false}>
        <Menu.Target>
          <Button variant="default" leftSection={<Download size={16} />} loading={download.isPending}>
            {label}
          </Button>
        </Menu.Target>
        <Menu.Dropdown>
          {offered.map((file) => (
            <Menu.Item key={file.fileName} onClick={() => download.mutate(file)}>
              {file.label} <span className="quiet">{file.fileName}</span>
            </Menu.Item>
          ))}
        </Menu.Dropdown>
      </Menu>
      <Modal opened={download.isError} onClose={download.reset} title={<b>The download failed</b>}>
        <Problem error={download.error} />
      </Modal>
    </>
  );
}
