/** Which addresses a webhook or an identity provider may have. Nothing here touches the network. */
import { isIP } from "node:net";
import { InputError } from "@edtwin/sim";
import ipaddr from "ipaddr.js";

type Address = ipaddr.IPv4 | ipaddr.IPv6;

/** The kinds of address that a hospital's own network can have, by the names that ipaddr.js gives their ranges. */
const ALLOWABLE: Readonly<Record<string, string>> = {
  private: "a private address",
  uniqueLocal: "a private address",
  carrierGradeNat: "a private address",
  loopback: "a loopback address",
};
/** Cloud providers' services for their own machines, where these lie outside the link-local ranges. */
const CLOUD_SERVICES = ["fd00:ec2::/32", "fd20:ce::254/128", "100.100.100.200/32", "168.63.129.16/32"];
const GLOBAL_IPV6 = "2000::/3";
const NAT64 = "64:ff9b::/96";
const MAX_URL_LENGTH = 2000;

function isIn(address: Address, network: string): boolean {
  const [base, bits] = ipaddr.parseCIDR(network);
  return base.kind() === address.kind() && address.match(base, bits);
}

/** An IPv6 address that only stands for an IPv4 one is judged as that. */
function parse(text: string): Address {
  const address = ipaddr.process(text);
  return isIn(address, NAT64) ? ipaddr.fromByteArray(address.toByteArray().slice(12)) : address;
}

/**
 * Why a request may not go to an IP address, as words that follow "is", or undefined if it may. `networks` are those
 * that an operator has allowed. The words leave the address out, so that nobody learns what a private name resolves to.
 */
export function addressFault(text: string, isHttps: boolean, networks: readonly string[]): string | undefined {
  if (!isIP(text)) return "not an IP address";
  const address = parse(text.replace(/%.*/, ""));
  const range = address.range();
  if (range === "linkLocal") return "a link-local address, which edtwin never reaches";
  const isPublic = range === "unicast" && (address.kind() === "ipv4" || isIn(address, GLOBAL_IPV6));
  if (!(isPublic || range in ALLOWABLE) || CLOUD_SERVICES.some((network) => isIn(address, network)))
    return "a reserved address, which edtwin never reaches";
  if (networks.some((network) => isIn(address, network))) return undefined;
  if (!isPublic) return `${ALLOWABLE[range]}, outside the networks that an operator has allowed for this hospital`;
  return isHttps ? undefined : "a public address, which takes https";
}

/** A network such as 10.20.0.0/16 in its standard form. A single address is a network of one. */
export function parseNetwork(text: string): string {
  const [, host = "", prefix] = /^([^/%]+)(?:\/(\d{1,3}))?$/.exec(text.trim()) ?? [];
  const width = isIP(host) === 4 ? 32 : 128;
  const bits = Number(prefix ?? width);
  if (!isIP(host) || bits > width)
    throw new InputError(`"${text.slice(0, 64)}" is not a network. Write one such as 10.20.0.0/16 or fd12:3456::/32.`);
  const family = width === 32 ? ipaddr.IPv4 : ipaddr.IPv6;
  const network = `${family.networkAddressFromCIDR(`${host}/${bits}`)}/${bits}`;
  if (network !== `${ipaddr.parse(host)}/${bits}`)
    throw new InputError(`${text} does not start where its network does. Write ${network}, or ${host} alone.`);
  const fault = addressFault(host, false, [network]);
  if (fault && !fault.includes("never")) throw new InputError(`Write ${text} as an IPv4 network.`);
  if (fault) throw new InputError(`${text} cannot be allowed: it starts at ${fault}.`);
  return network;
}

/** Without the brackets that a URL puts round an IPv6 address. */
export function hostOf(url: URL): string {
  return url.hostname.replace(/^\[(.*)\]$/, "$1");
}

/** Checks all that can be known without resolving a name. `what` begins a message, and `base` is the URL that a redirect came from. */
export function parseGuardedUrl(what: string, text: string, networks: readonly string[], base?: URL): URL {
  const url = text.length <= MAX_URL_LENGTH && URL.canParse(text, base?.href) ? new URL(text, base) : undefined;
  if (!url || !["http:", "https:"].includes(url.protocol))
    throw new InputError(`${what} starts with https:// and has at most ${MAX_URL_LENGTH} characters.`);
  if (url.username || url.password) throw new InputError(`${what} cannot hold a user name or a password.`);
  const [host, isHttps] = [hostOf(url), url.protocol === "https:"];
  const fault = isIP(host) ? addressFault(host, isHttps, networks) : undefined;
  if (fault) throw new InputError(`${host} is ${fault}.`);
  if (!isHttps && networks.length === 0)
    throw new InputError(`${what} takes https, unless it lies in a network that an operator has allowed.`);
  return url;
}

export function parseWebhookUrl(text: string, networks: readonly string[], base?: URL): URL {
  return parseGuardedUrl("A webhook's URL", text, networks, base);
}
