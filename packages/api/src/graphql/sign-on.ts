import { callbackUrl } from "../services/sessions.ts";
import { endSessions, removeSignOn, setSignOn, USUAL_SIGN_ON } from "../services/sign-on.ts";
import { findSignOn, type GroupRole, type SignOn } from "../store/sign-on.ts";
import { PersonType, Role } from "./account.ts";
import { builder, HEAVY } from "./builder.ts";

const ADMIN = { access: "ADMIN" } as const;

const GroupRoleType = builder.objectRef<GroupRole>("GroupRole").implement({
  fields: (t) => ({ group: t.exposeString("group"), role: t.expose("role", { type: Role }) }),
});

const SignOnType = builder.objectRef<SignOn>("SignOn").implement({
  description: "How the hospital's people sign in to the dashboard, by OpenID Connect.",
  fields: (t) => ({
    name: t.exposeString("name"),
    issuer: t.exposeString("issuer"),
    clientId: t.exposeString("clientId"),
    hasClientSecret: t.boolean({ resolve: ({ clientSecret }) => clientSecret !== null }),
    groups: t.field({ type: [GroupRoleType], resolve: ({ groups }) => groups }),
    groupsClaim: t.exposeString("groupsClaim"),
    scopes: t.exposeStringList("scopes"),
    sessionMinutes: t.exposeInt("sessionMinutes"),
    redirectUri: t.string({
      description: "Register it with the provider.",
      resolve: ({ hospitalId }, _, { origin }) => callbackUrl(origin, hospitalId),
    }),
    signInUrl: t.string({
      description: "The link to give to staff.",
      resolve: ({ name }, _, { origin }) => `${origin}/app/#sign-on=${name}`,
    }),
    lastFailure: t.exposeString("lastFailure", { nullable: true, description: "Why somebody last failed to sign in." }),
    lastFailedAt: t.expose("lastFailedAt", { type: "DateTime", nullable: true }),
  }),
});

const GroupRoleInput = builder.inputType("GroupRoleInput", {
  fields: (t) => ({
    group: t.string({ required: true, description: "Exactly as the provider's claim has it." }),
    role: t.field({ type: Role, required: true }),
  }),
});

const SignOnInput = builder.inputType("SignOnInput", {
  fields: (t) => ({
    name: t.string({ required: true, description: "What staff type on the sign-in page, such as st-example." }),
    issuer: t.string({ required: true, description: "It may lie only where a webhook may." }),
    clientId: t.string({ required: true }),
    clientSecret: t.string({ description: "Left out, it stays as it is. Null is for a public client." }),
    groups: t.field({
      type: [GroupRoleInput],
      required: true,
      description: "A person gets the highest role of their groups. Without one, they are refused.",
    }),
    groupsClaim: t.string({
      defaultValue: USUAL_SIGN_ON.groupsClaim,
      description: "A claim's name, or a path such as realm_access.roles.",
    }),
    scopes: t.stringList({ defaultValue: USUAL_SIGN_ON.scopes }),
    sessionMinutes: t.int({ defaultValue: USUAL_SIGN_ON.sessionMinutes, description: "From 5 to 720." }),
  }),
});

builder.queryFields((t) => ({
  signOn: t.field({
    type: SignOnType,
    nullable: true,
    description: "Null if the hospital has no single sign-on.",
    extensions: ADMIN,
    resolve: (_, __, { scope }) => scope.ask(findSignOn),
  }),
  person: t.field({
    type: PersonType,
    nullable: true,
    description: "Who has signed on. Null for a key.",
    resolve: (_, __, { scope }) => scope.caller.person,
  }),
}));

builder.mutationFields((t) => ({
  setSignOn: t.field({
    type: SignOnType,
    description: "Sets up single sign-on, or replaces its settings. All sessions end.",
    extensions: { ...ADMIN, ...HEAVY },
    args: { input: t.arg({ type: SignOnInput, required: true }) },
    resolve: (_, { input }, { scope }) => setSignOn(scope, input),
  }),
  deleteSignOn: t.boolean({
    description: "Turns single sign-on off, and returns whether it was on. All sessions end.",
    extensions: ADMIN,
    resolve: (_, __, { scope }) => removeSignOn(scope),
  }),
  endSessions: t.int({
    description: "Signs everybody out, and returns the number of sessions. Keys are not touched.",
    extensions: ADMIN,
    resolve: (_, __, { scope }) => endSessions(scope),
  }),
}));
