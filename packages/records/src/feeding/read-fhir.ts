/** Reads FHIR resources for feeding. Unlike a file that is imported, they need not hold whole visits. */
import { InputError } from "@edtwin/sim";
import { fingerprint } from "../cells/words.ts";
import { secondsOf } from "../feeds/feed-table.ts";
import { readAcuity } from "../feeds/fhir-acuity.ts";
import { isEmergency, isInpatient, neverBegan, readEncounter } from "../feeds/fhir-encounter.ts";
import { fhirRecords, nestedBundle } from "../feeds/fhir-json.ts";
import { keyOfReference, textAt, textsAt, valuesAt } from "../feeds/fhir-values.ts";
import type { Text } from "../formats/text.ts";
import { checkFedCount } from "../limits.ts";
import type { EncounterVersion } from "./fhir-history.ts";
import { batchesOf, countSites, type FedMessages, type FhirReport } from "./messages.ts";

const finite = (value: number): number | undefined => (Number.isFinite(value) ? value : undefined);

function contentOf(resource: unknown): EncounterVersion["content"] {
  if (neverBegan(resource)) return textAt(resource, "status") === "planned" ? "planned" : "cancelled";
  return isEmergency(resource) ? readEncounter(resource, 0) : "otherEncounter";
}

/** An Encounter that is being created may have no id yet, and a new `fullUrl` each time that it is sent. */
function reportOf(record: unknown, resource: unknown, statedId: string | undefined): FhirReport {
  const identifiers = valuesAt(resource, "identifier");
  const visitNumber = textAt(
    identifiers.filter((one) => textsAt(one, "type.coding.code").includes("VN")),
    "value",
  );
  const [subject, start] = [textAt(resource, "subject.reference"), textAt(resource, "period.start")];
  const standIn = visitNumber ?? textAt(identifiers, "value") ?? (subject && start && `${subject} ${start}`);
  const id = textAt(resource, "id") ?? statedId ?? (standIn ? undefined : textAt(record, "fullUrl"));
  const content = contentOf(resource);
  return {
    visitKey: keyOfReference(id) ?? fingerprint(standIn || JSON.stringify(resource)),
    aliasKey: visitNumber && typeof content === "object" ? fingerprint(visitNumber) : undefined,
    parentKey: keyOfReference(textAt(resource, "partOf.reference")),
    version: {
      lastUpdated: textAt(resource, "meta.lastUpdated"),
      versionId: finite(Number(textAt(resource, "meta.versionId"))),
      isInpatient: isInpatient(resource),
      content,
    },
  };
}

export interface FedResources extends FedMessages {
  /** Of resources, or of a Bundle's entries. */
  readonly count: number;
}

/** `statedId` is that of the URL to which a single resource was sent. */
export async function readFhir(text: Text, statedId?: string): Promise<FedResources> {
  const { name } = text.file;
  const reports: FhirReport[] = [];
  const places = new Map<number, string>();
  /** From the key of an entry's full URL, by which others in its Bundle refer to it, to the key of its Encounter. */
  const byUrl = new Map<number | undefined, number>();
  let [count, others] = [0, 0];
  for await (const records of fhirRecords(text)) {
    for (const { record, number } of records) {
      const [resource = record] = valuesAt(record, "resource");
      const [type, url] = [textAt(resource, "resourceType"), textAt(record, "request.url")];
      const ownKeys = [textAt(resource, "id") ?? statedId, textAt(record, "fullUrl")].map(keyOfReference);
      count++;
      if (textAt(record, "request.method") === "DELETE") {
        if (url?.includes("Encounter/")) reports.push({ visitKey: keyOfReference(url) ?? 0, isDeleted: true });
        else others++;
      } else if (type === "Encounter") {
        reports.push(reportOf(record, resource, statedId));
        if (ownKeys[1] !== undefined) byUrl.set(ownKeys[1], reports[reports.length - 1].visitKey);
      } else if (type === "Observation") {
        const acuity = readAcuity(resource);
        if (acuity) reports.push({ visitKey: acuity.key, acuity: { label: acuity.label, time: finite(acuity.time) } });
      } else if (type === "Location") {
        for (const key of ownKeys)
          for (const place of key === undefined ? [] : textsAt(resource, "name")) places.set(key as number, place);
      } else if (type === "Bundle" && valuesAt(resource, "entry").length > 0) throw nestedBundle(name, number);
      else others++;
      checkFedCount(name, "resources", reports.length + places.size);
    }
  }
  const encounters = reports.flatMap(({ version }) =>
    typeof version?.content === "object" ? [version.content.visit] : [],
  );
  const undated = encounters.filter(({ arrival }) => Number.isNaN(secondsOf(arrival))).length;
  if (undated > encounters.length / 2)
    throw new InputError(
      `${name}: an emergency Encounter has no readable start, as ${undated} of ${encounters.length} do. Give each a period.start such as 2024-03-01T14:05:00+01:00.`,
    );
  const resolved = reports.map((report) => ({
    ...report,
    visitKey: byUrl.get(report.visitKey) ?? report.visitKey,
    parentKey: byUrl.get(report.parentKey) ?? report.parentKey,
  }));
  return {
    format: "fhir",
    name,
    count,
    batches: batchesOf(resolved),
    sites: countSites(encounters.map(({ hospital }) => hospital)),
    places: [...places],
    notes: others > 0 ? [`Records that are no Encounter, Observation or Location, and are not read: ${others}.`] : [],
  };
}
