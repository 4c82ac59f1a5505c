import { readFileSync } from "node:fs";
import { devNull } from "node:os";
import { parse } from "yaml";
import { BUCKET_NAME_CHARACTERS, isBucketName } from "./bucket-name.ts";

// The parser would warn of CloudFormation's tags, such as !Ref.
const { service } = parse(readFileSync("serverless.yml", "utf8"), { logLevel: "error" });

export const SERVICE: string = service;
export const HOST = "127.0.0.1";
export const STAGE = "local";
export const BUCKET = `${SERVICE}-${STAGE}`;
export const FAILURE_QUEUE = `${BUCKET}-failures`;
/** The name under which serverless-offline serves the function. */
export const BATCH_FUNCTION = `${BUCKET}-batch`;
export const CREDENTIALS = { accessKeyId: "local", secretAccessKey: "local" };
/** For a process that must not call AWS at all. Not port 0, which Node replaces with port 80. */
export const UNUSED_ENDPOINT = urlOf(1);
const REGION = "us-east-1";

/** These ignore case, as Windows does in a variable's name. */
const EXCLUDED_SETTINGS = [
  /^AWS_/i,
  // npm's settings, including command-line options that npm did not pass on.
  /^npm_/i,
  // The framework sends even loopback calls to a proxy, and ignores NO_PROXY.
  /^((HTTPS?|ALL|NO|NODE_USE_ENV)_)?PROXY$/i,
  // Colour codes would break the search for a message in a child process's output.
  /^(FORCE_COLOR|NO_COLOR|NODE_DISABLE_COLORS)$/i,
];

/** Throws if `BUCKET` is not a valid name. No variable in serverless.yml is resolved for it. */
export function checkServiceName(): void {
  if (isBucketName(BUCKET)) return;
  const found = `The local bucket cannot be named ${JSON.stringify(BUCKET)}, so nothing was run`;
  const rule = `a short name of ${BUCKET_NAME_CHARACTERS}, not a variable`;
  throw new Error(`${found}: the service in serverless.yml must be ${rule}.`);
}

/** True for a variable that is not passed from the user to the local stack or the tests. */
export function isExcludedSetting(name: string): boolean {
  return EXCLUDED_SETTINGS.some((pattern) => pattern.test(name));
}

export function urlOf(port: number): string {
  return `http://${HOST}:${port}`;
}

/** Points an AWS client at a local server, whatever the user's AWS settings are. */
export function clientConfig(endpoint: string): object {
  return {
    endpoint,
    region: REGION,
    credentials: CREDENTIALS,
    // The SDK refuses a custom endpoint together with either of these.
    useFipsEndpoint: false,
    useDualstackEndpoint: false,
    // The mode "auto" would call the instance metadata service.
    defaultsMode: "legacy",
  };
}

/** This process's environment without the user's settings, so that no account is reachable. */
export function localEnvironment(endpoint: string): NodeJS.ProcessEnv {
  const others = Object.entries(process.env).filter(([name]) => !isExcludedSetting(name));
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

export function useLocalEnvironment(endpoint: string): void {
  process.env = localEnvironment(endpoint);
}
