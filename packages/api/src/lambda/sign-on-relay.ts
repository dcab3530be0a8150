/** Makes the API's requests to identity providers. It stands outside the VPC, and reaches neither Postgres nor the bucket. */
import { askProvider, type ProviderAnswer, type ProviderRequest } from "../sign-on/provider-request.ts";

export function handler(request: ProviderRequest): Promise<ProviderAnswer> {
  return askProvider(request);
}
