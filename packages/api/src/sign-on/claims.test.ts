import { expect, test } from "vitest";
import { personOf, roleOf } from "./claims.ts";

const groups = [
  { group: "it", role: "ADMIN" },
  { group: "ed", role: "VIEWER" },
];

test.each([
  ["groups", { groups: ["ed", "it"] }, { role: "ADMIN" }],
  ["groups", { groups: "ed" }, { role: "VIEWER" }],
  ["realm_access.roles", { realm_access: { roles: ["ed"] } }, { role: "VIEWER" }],
  ["https://example.org/groups", { "https://example.org/groups": ["it"] }, { role: "ADMIN" }],
  ["groups", { groups: "credit" }, { reason: expect.stringContaining("None of") }],
  ["groups", { groups: ["IT"] }, { reason: expect.stringContaining("None of") }],
  ["constructor", { roles: ["it"] }, { reason: expect.stringContaining("no claim") }],
  ["groups", { _claim_names: { groups: "src1" } }, { reason: expect.stringContaining("more groups") }],
])("the claim %s of %j", (groupsClaim, claims, expected) => {
  expect(roleOf({ sub: "1", ...claims }, { groups, groupsClaim })).toEqual(expected);
});

test("a person is named by what the provider gives, on one line", () => {
  const names = [{}, { name: 7, email: "a@example.org" }, { name: "A\n\0", preferred_username: "a" }].map(
    (claims) => personOf({ sub: "1", ...claims }).name,
  );
  expect(names).toEqual(["1", "a@example.org", "A?? (a)"]);
});
