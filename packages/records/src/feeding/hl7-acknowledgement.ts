/** The ACK with which HL7 v2 answers a message, in the original mode. */
import { randomBytes } from "node:crypto";
import type { Message } from "../feeds/hl7-messages.ts";

const ESCAPES: Readonly<Record<string, string>> = { "|": "F", "^": "S", "~": "R", "\\": "E", "&": "T" };
/** From HL7's table 0357. */
const ERRORS = { AE: "102^Data type error^HL70357", AR: "100^Segment sequence error^HL70357" };

/** What an ACK repeats of a message's header, ready to be written. */
export interface Receipt {
  /** MSH-3 to MSH-6. */
  readonly parties: readonly string[];
  readonly trigger: string;
  readonly controlId: string;
  readonly processingId: string;
  readonly version: string;
  /** Why the message was not taken. */
  readonly fault?: string;
}

/** For text that holds no message. */
export const NO_HEADER: Receipt = {
  parties: ["", "", "edtwin", ""],
  trigger: "",
  controlId: "",
  processingId: "P",
  version: "2.5.1",
};

function escaped(text: string): string {
  return text.replace(/\p{Cc}/gu, " ").replace(/[|^~\\&]/g, (sign) => `\\${ESCAPES[sign]}\\`);
}

export function receiptOf({ segments: [header] }: Message, fault: string | undefined): Receipt {
  const field = (number: number): string => header.components(number).map(escaped).join("^");
  return {
    parties: [3, 4, 5, 6].map(field),
    trigger: escaped(header.components(9)[1] ?? ""),
    controlId: field(10),
    processingId: field(11) || NO_HEADER.processingId,
    version: field(12) || NO_HEADER.version,
    fault,
  };
}

/** AA accepts the message. AE finds a fault in its content, and AR in its form; sending it again will not help either. */
export function acknowledgement(receipt: Receipt, code: "AA" | "AE" | "AR", text: string, now: Date): string {
  const [sender, sendingFacility, receiver, receivingFacility] = receipt.parties;
  const time = `${now.toISOString().replace(/\D/g, "").slice(0, 14)}+0000`;
  const parties = [receiver || "edtwin", receivingFacility, sender, sendingFacility];
  const segments = [
    [
      "MSH",
      "^~\\&",
      ...parties,
      time,
      "",
      `ACK^${receipt.trigger}^ACK`,
      randomBytes(10).toString("hex"),
      receipt.processingId,
      receipt.version,
    ],
    ["MSA", code, receipt.controlId, ...(text ? [escaped(text.slice(0, 80))] : [])],
    ...(code === "AA" ? [] : [["ERR", "", "", ERRORS[code], "E", "", "", "", escaped(text.slice(0, 250))]]),
  ];
  return segments.map((fields) => `${fields.join("|")}\r`).join("");
}
