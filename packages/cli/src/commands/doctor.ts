import { diagnose, type ExecutorName, locationFromEnvironment } from "@edtwin/api";
import { version } from "../../../../package.json";
import { Interrupted } from "../session.ts";
import { print, printJson } from "../terminal.ts";

const [STATUS_WIDTH, NAME_WIDTH] = [9, 12];

export async function doctor({ executor, json }: { executor?: ExecutorName; json?: boolean }): Promise<void> {
  const checks = await diagnose(locationFromEnvironment(), executor);
  const failures = checks.filter(({ status }) => status === "failed").length;
  const [node, platform] = [process.versions.node, `${process.platform}-${process.arch}`];
  const lines = checks.map(
    ({ status, name, message }) =>
      status.padEnd(STATUS_WIDTH) +
      name.padEnd(NAME_WIDTH) +
      message.replaceAll("\n", `\n${" ".repeat(STATUS_WIDTH + NAME_WIDTH)}`),
  );
  if (json) printJson({ ok: failures === 0, version, node, platform, checks });
  else print(`edtwin ${version} on Node ${node}, ${platform}`, lines.join("\n"));
  if (failures > 0) throw new Interrupted(`${failures} of ${checks.length} checks failed.`, 1);
}
