/** The API's function has no way to the internet, so it reaches identity providers through a function that has. */
import { InvokeCommand, LambdaClient } from "@aws-sdk/client-lambda";
import type { AskProvider } from "../sign-on/provider-request.ts";

export function relayToProviders(): AskProvider {
  const FunctionName = process.env.EDTWIN_SIGN_ON_RELAY;
  if (!FunctionName)
    return async () => ({ error: "This stack cannot reach an identity provider. Deploy it with EDTWIN_SIGN_ON=true." });
  // A code can be redeemed only once, so a second attempt would only hide why the first failed.
  const client = new LambdaClient({ maxAttempts: 1 });
  return async (request) => {
    const answer = await client
      .send(new InvokeCommand({ FunctionName, Payload: JSON.stringify(request) }))
      .catch((error: Error) => error);
    if (answer instanceof Error)
      return { error: `The function that relays to the provider was not reached (${answer.name}).` };
    if (answer.FunctionError || !answer.Payload) return { error: "The function that relays to the provider failed." };
    return JSON.parse(answer.Payload.transformToString());
  };
}
