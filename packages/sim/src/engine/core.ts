/** Runs the WebAssembly that the build makes from ../../core. */
import { CORE_BASE64 } from "../generated/core.ts";
import type { Fault } from "../portable/instructions.ts";
import type { Note } from "./tracer.ts";

/** The JavaScript side of core/host.ts. The arrays are views of the core's memory, valid only during the call. */
export interface Host {
  fail(fault: Fault, index: number, detail: number): never;
  visits(numbers: Float64Array, count: number): void;
  note(note: Note): void;
}

interface Exports {
  readonly memory: { readonly buffer: ArrayBuffer };
  prepare(length: number): number;
  replicate(seed: number, replication: number): number;
}

/** The part of the standard API that is used here; TypeScript has its types only among the browser's. */
declare const WebAssembly: {
  Module: new (bytes: Uint8Array) => object;
  Instance: new (module: object, imports: object) => { exports: Exports };
};

let compiled: object | undefined;

/** `Uint8Array.from` with a callback measured several times slower. */
function bytesOf(text: string): Uint8Array {
  const bytes = new Uint8Array(text.length);
  for (let index = 0; index < text.length; index++) bytes[index] = text.charCodeAt(index);
  return bytes;
}

class Core {
  private readonly exports: Exports;
  private host!: Host;

  constructor() {
    compiled ??= new WebAssembly.Module(bytesOf(atob(CORE_BASE64)));
    const host = {
      fail: (fault: Fault, index: number, detail: number) => this.host.fail(fault, index, detail),
      visits: (address: number, count: number) => this.host.visits(this.floatsAt(address), count),
      note: (
        thread: number,
        patient: number,
        arrival: number,
        time: number,
        step: number,
        event: number,
        at: number,
        held: number,
      ) => {
        const holdings = (): Int32Array => new Int32Array(this.exports.memory.buffer, at >>> 0, 2 * held);
        this.host.note({ thread, patient, arrival, time, step, event, holdings });
      },
    };
    const abort = (_message: number, _file: number, line: number): never => {
      throw new Error(`The engine's core failed a check at line ${line}.`);
    };
    this.exports = new WebAssembly.Instance(compiled, { host, env: { abort } }).exports;
  }

  run(input: readonly Float64Array[], seed: number, replication: number, host: Host, results: number): Float64Array {
    this.host = host;
    const memory = this.floatsAt(this.exports.prepare(input.reduce((length, part) => length + part.length, 0)));
    let offset = 0;
    for (const part of input) {
      memory.set(part, offset);
      offset += part.length;
    }
    return this.floatsAt(this.exports.replicate(seed, replication)).slice(0, results);
  }

  private floatsAt(address: number): Float64Array {
    return new Float64Array(this.exports.memory.buffer, address >>> 0);
  }
}

/** A core is kept for the next replication. A listener that starts a simulation of its own gets another. */
const idle: Core[] = [];

/** Returns the first `results` numbers of what the core's `replicate` leaves. */
export function runCore(
  input: readonly Float64Array[],
  seed: number,
  replication: number,
  host: Host,
  results: number,
): Float64Array {
  const core = idle.pop() ?? new Core();
  try {
    return core.run(input, seed, replication, host, results);
  } finally {
    idle.push(core);
  }
}
