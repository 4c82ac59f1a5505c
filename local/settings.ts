import { devNull } from "node:os";

export const HOST = "127.0.0.1";
export const STAGE = "local";
export const BUCKET = "one-nine-grid-local";
const REGION = "us-east-1";
const CREDENTIALS = { accessKeyId: "local", secretAccessKey: "local" };

interface ClientConfig {
  readonly region: string;
  readonly endpoint: string;
  readonly credentials: typeof CREDENTIALS;
}

export function urlOf(port: number): string {
  return `http://${HOST}:${port}`;
}

/** Points an AWS client at a local server. */
export function clientConfig(endpoint: string): ClientConfig {
  return { endpoint, region: REGION, credentials: CREDENTIALS };
}

/** This process's environment, with every AWS setting replaced so that no account is in reach. */
export function localEnvironment(endpoint: string): NodeJS.ProcessEnv {
  // On Windows a variable's name has no case.
  const others = Object.entries(process.env).filter(([name]) => !/^AWS_/i.test(name));
  return {
    ...Object.fromEntries(others),
    AWS_ENDPOINT_URL: endpoint,
    AWS_REGION: REGION,
    AWS_ACCESS_KEY_ID: CREDENTIALS.accessKeyId,
    AWS_SECRET_ACCESS_KEY: CREDENTIALS.secretAccessKey,
    AWS_CONFIG_FILE: devNull,
    AWS_SHARED_CREDENTIALS_FILE: devNull,
    AWS_EC2_METADATA_DISABLED: "true",
  };
}
