/** The page's address, which is all after the #. A page keeps its state there, so Back, a reload and a link restore it. */
import { useMemo, useSyncExternalStore } from "react";

export interface Address {
  readonly path: string;
  readonly search: URLSearchParams;
}

export type Search = Record<string, string | readonly string[] | undefined>;

function subscribe(notify: () => void): () => void {
  addEventListener("hashchange", notify);
  return () => removeEventListener("hashchange", notify);
}

function addressOf(hash: string): Address {
  const [path, ...search] = hash.slice(1).split("?");
  return { path: path || "/", search: new URLSearchParams(search.join("?")) };
}

export function useAddress(): Address {
  const hash = useSyncExternalStore(subscribe, () => location.hash);
  return useMemo(() => addressOf(hash), [hash]);
}

/** For an `href`. */
export function link(path: string, search: Search = {}): string {
  const pairs = Object.entries(search).flatMap(([name, values]) => [values ?? []].flat().map((value) => [name, value]));
  return `#${path}${pairs.length > 0 ? `?${new URLSearchParams(pairs)}` : ""}`;
}

export function go(path: string, search?: Search): void {
  location.hash = link(path, search);
}

/** As `go`, but Back skips the present address. */
export function redirect(path: string, search?: Search): void {
  history.replaceState(null, "", link(path, search));
  dispatchEvent(new Event("hashchange"));
}

/** Changes some of the present page's state, and keeps the rest. */
export function setSearch(changed: Search): void {
  const { path, search } = addressOf(location.hash);
  redirect(path, { ...Object.fromEntries([...search.keys()].map((name) => [name, search.getAll(name)])), ...changed });
}
