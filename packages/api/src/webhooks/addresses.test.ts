/** The functions under test are pure: no address here is looked up or connected to. */
import { expect, test } from "vitest";
import { addressFault, parseNetwork, parseWebhookUrl } from "./addresses.ts";

const each = (text) => text.split(/\s+/);

test.each(
  each(`10.0.0.0 10.255.255.255 172.16.0.0 172.31.255.255 192.168.1.1 100.64.0.1 127.0.0.1 127.255.0.9 ::1 fc00::1
    fd12:3456::1 ::ffff:10.0.0.1 ::ffff:7f00:1 64:ff9b::a00:1`),
)("%s is refused until its network is allowed", (address) => {
  expect(addressFault(address, true, [])).toMatch(/outside the networks/);
  expect(addressFault(address, true, ["192.168.7.0/24", "fd99::/16"])).toMatch(/outside the networks/);
  expect(addressFault(address, false, ["0.0.0.0/0", "::/0"])).toBeUndefined();
});

test.each(
  each(`169.254.0.1 169.254.169.254 fe80::1 fe80::1%eth0 ::ffff:169.254.169.254 64:ff9b::a9fe:a9fe fd00:ec2::254
    100.100.100.200 168.63.129.16 0.0.0.0 0.1.2.3 :: 224.0.0.1 ff02::1 255.255.255.255 240.0.0.1 198.18.0.1 192.0.2.1
    2002:a00:1:: 2001::1 2001:db8::1 fec0::1 ::a00:1 64:ff9b:1::1 4000::1`),
)("%s is refused whatever is allowed", (address) => {
  expect(addressFault(address, true, ["0.0.0.0/0", "::/0"])).toMatch(/never reach/);
});

test.each(
  each("9.255.255.255 11.0.0.0 172.15.255.255 172.32.0.0 100.128.0.0 2a00:1::1 ::ffff:11.0.0.1 64:ff9b::b00:1"),
)("%s is public, and takes https", (address) => {
  expect(addressFault(address, true, [])).toBeUndefined();
  expect(addressFault(address, false, ["10.0.0.0/8"])).toMatch(/takes https/);
});

test("an allowed network ends where its prefix does", () => {
  const isAllowed = (address) => !addressFault(address, true, ["10.20.0.0/16"]);
  expect(each("10.19.255.255 10.20.0.0 10.20.255.255 10.21.0.0").map(isAllowed)).toEqual([false, true, true, false]);
});

test.each(each("2130706433 0x7f.1 0177.0.0.1 127.1 127.0.0.1. [::ffff:127.0.0.1] [0:0:0:0:0:0:0:1] ①②⑦.0.0.1"))(
  "a URL's host %s is seen to be loopback",
  (host) => expect(() => parseWebhookUrl(`https://${host}/`, [])).toThrow("a loopback address"),
);

test.each([
  ["ftp://hospital.example/", "starts with https://"],
  ["hospital.example", "starts with https://"],
  [`https://hospital.example/${"x".repeat(2000)}`, "at most 2000"],
  ["https://me:secret@hospital.example/", "user name"],
  ["http://hospital.example/", "takes https"],
])("a faulty URL is refused (%#)", (url, message) => expect(() => parseWebhookUrl(url, [])).toThrow(message));

test("networks are put in their standard form, and slips are refused", () => {
  expect(each("10.20.0.0/16 127.0.0.1 FD12:0:0::/32").map(parseNetwork)).toEqual([
    "10.20.0.0/16",
    "127.0.0.1/32",
    "fd12::/32",
  ]);
  expect(() => parseNetwork("10.20.3.4/16")).toThrow("Write 10.20.0.0/16");
  expect(() => parseNetwork("::ffff:10.0.0.0/104")).toThrow("as an IPv4 network");
  for (const text of each("169.254.0.0/16 0.0.0.0/0 ::/0"))
    expect(() => parseNetwork(text)).toThrow("cannot be allowed");
  for (const text of each("10.0.0.0/33 10/8 010.0.0.0/8 intranet 10.0.0.0/"))
    expect(() => parseNetwork(text)).toThrow("not a network");
});
