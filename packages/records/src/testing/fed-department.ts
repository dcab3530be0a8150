/** A department in memory, for testing what feeding makes of its input. */
import { createHmac } from "node:crypto";
import { visitAt } from "@edtwin/sim";
import {
  Feeding,
  feedEvents,
  feedExport,
  feedMessages,
  readFeed,
  readFhir,
  readHl7Request,
  textOf,
} from "../feeding/index.ts";
import { saved } from "./exports.ts";

const NOW = Date.UTC(2030, 0, 1) / 60_000;
const inOrder = (visits) =>
  visits.sort((a, b) => a.arrival - b.arrival || JSON.stringify(a).localeCompare(JSON.stringify(b)));
const copy = (value) => value && JSON.parse(JSON.stringify(value));

export const visitsIn = ({ visits }) =>
  inOrder(Array.from({ length: visits.length }, (_, row) => visitAt(visits, row)));

export function fedDepartment(stated = {}) {
  const settings = { timezone: "UTC", mapping: {}, ...stated };
  let [rows, states] = [new Map(), new Map()];
  const select = async (keeps) => [...rows.values()].filter(keeps).map((row) => structuredClone(row));
  const store = {
    keyOf: (text) => createHmac("sha256", "secret").update(text).digest("hex").replaceAll("e", "g"),
    load: async (keys) => keys.flatMap((key) => structuredClone(rows.get(key)) ?? []),
    loadArrivals: (from, before) => select(({ visit }) => visit.arrival >= from && visit.arrival < before),
    loadAnonymous: (minutes) =>
      select(({ visit, channels }) => channels === 1 && minutes.includes(Math.floor(visit.arrival))),
    messageKeys: async () =>
      (await select(({ visit, channels }) => channels >= 8 && visit.arrival > 0)).map(({ key }) => key),
    save: async (some) => some.map((row) => rows.set(row.key, row)),
    remove: async (keys) => keys.map((key) => rows.delete(key)),
    loadState: async (name) => copy(states.get(name)),
    saveState: async (name, state) => states.set(name, copy(state)),
  };
  const run = (channel, work) => {
    const before = [new Map(rows), new Map(states)];
    return Feeding.run(store, settings, channel, work).catch((error) => {
      [rows, states] = before;
      throw error;
    });
  };
  const post = (messages) => run(messages.format, (feeding) => feedMessages(feeding, messages));
  return {
    settings,
    stored: () => JSON.stringify([...rows.values(), ...states.values()]),
    visits: () => inOrder([...rows.values()].map(({ visit }) => visit).filter(({ arrival }) => arrival > 0)),
    hl7: async (...messages) => post(await readHl7Request(textOf("The request", messages.join("\r")))),
    fhir: async (resource) => post(await readFhir(textOf("The request", JSON.stringify(resource)))),
    events: (...events) => run("events", (feeding) => feedEvents(feeding, events)),
    async file(content, options = {}, overwrites = false) {
      const fed = await readFeed(saved(content), settings, options);
      settings[fed.format === "export" ? "mapping" : "messageMapping"] = fed.options;
      return fed.format === "export"
        ? run("export", (feeding) => feedExport(feeding, fed, NOW, overwrites))
        : post(fed);
    },
  };
}
