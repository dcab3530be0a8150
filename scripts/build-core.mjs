/** Compiles the engine's core to WebAssembly, and embeds it in modules that the bundler and the tests can import. */
import { mkdir, writeFile } from "node:fs/promises";
import { join } from "node:path";
import asc from "assemblyscript/asc";
import { root } from "./bundle.mjs";

const sim = join(root, "packages", "sim");

/** In instructions. From 40 to 300 measured 5% faster, and more gained nothing. */
const INLINE_SIZE = 300;

/** The runtime does not inline calls within WebAssembly, so the build inlines far more than it would by default. */
class InlineMore {
  /** @param {{ optimize(): void }} module */
  afterCompile(module) {
    const { binaryen } = /** @type {{ binaryen: typeof import("binaryen").default }} */ (/** @type {unknown} */ (this));
    binaryen.setOptimizeLevel(3);
    binaryen.setAlwaysInlineMaxSize(INLINE_SIZE);
    // A large function with one caller is a rare path, and would keep that caller from being inlined itself.
    binaryen.setOneCallerInlineMaxSize(INLINE_SIZE);
    module.optimize();
  }
}

/**
 * @param {string} name
 * @param {string[]} flags
 * @param {unknown[]} transforms
 * @returns {Promise<void>}
 */
async function compile(name, flags, transforms) {
  let binary = Buffer.alloc(0);
  const { error, stderr } = await asc.main(
    ["core/index.ts", "--baseDir", sim, "--runtime", "stub", "--enable", "simd", "--outFile", "core.wasm", ...flags],
    {
      transforms: /** @type {never[]} */ (transforms),
      writeFile: (_file, contents) => {
        binary = Buffer.from(contents);
      },
    },
  );
  if (error) throw new Error(`The core does not compile.\n${stderr.toString()}`);
  await mkdir(join(sim, "src", "generated"), { recursive: true });
  await writeFile(
    join(sim, "src", "generated", name),
    `export const CORE_BASE64: string = "${binary.toString("base64")}";\n`,
  );
}

/** @returns {Promise<void>} */
export function buildCore() {
  return compile("core.ts", ["-O3", "--noAssert", "--uncheckedBehavior", "always"], [InlineMore]);
}

/** The unit tests run on a core that checks every index and every reference. @returns {Promise<void>} */
export function buildCheckedCore() {
  return compile("checked-core.ts", [], []);
}
