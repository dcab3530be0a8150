/** One line of `edtwin doctor`. */
export interface Check {
  readonly name: "home" | "programs" | "database" | "migrations" | "executor";
  /** A warning does not keep edtwin from working. A check is skipped when one that it depends on has failed. */
  readonly status: "ok" | "warning" | "failed" | "skipped";
  readonly message: string;
}

export type Finding = Omit<Check, "name">;

export const ok = (message: string): Finding => ({ status: "ok", message });
export const warning = (message: string): Finding => ({ status: "warning", message });

/** Whatever `examine` throws is the reason why the check failed. */
export async function check(name: Check["name"], examine: () => Finding | Promise<Finding>): Promise<Check> {
  try {
    return { name, ...(await examine()) };
  } catch (error) {
    const { message, code } = error as NodeJS.ErrnoException;
    return { name, status: "failed", message: message || String(code) };
  }
}
