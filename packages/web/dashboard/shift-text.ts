const SHIFT = /^(?:([a-z][a-z+-]*)\s*)?(\d\d?)\s*-\s*(\d\d?)\s*(?:=\s*(\d+(?:\.\d+)?))?$/i;

/** Reads `mon-fri 8-16, 16-8=20` as the API's shifts. The API checks the names of the days. */
export function readShifts(text: string): { from: number; to: number; days?: string; cost?: number }[] {
  return text.split(",").map((part) => {
    const [, days, from, to, cost] = SHIFT.exec(part.trim()) ?? [];
    if (!(Number(from) < 24 && Number(to) <= 24))
      throw new Error(`"${part.trim()}" is not understood. Write whole hours, as in mon-fri 8-16, 16-24, 0-8=12.`);
    return { from: Number(from), to: Number(to), days, cost: cost === undefined ? undefined : Number(cost) };
  });
}
