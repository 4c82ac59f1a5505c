// The parts of the framework and of serverless-offline that this project uses. Neither has types.

import type { IncomingMessage } from "node:http";
import type { ClientConfig } from "../../operate/target.ts";

export interface Serverless {
  classes: { Error: new (message: string) => Error };
  processedInput: {
    commands: string[];
    isHelpRequest: boolean;
    commandsSchema: { commonOptions: OptionSchemas };
  };
  configurationInput: { params?: Record<string, Params> };
  pluginManager: Command & {
    plugins: (Cleaner | Offline | Rollback)[];
    spawn(command: string): Promise<void>;
  };
  service: Service & { package: Packaging & { path?: string; artifactDirectoryName: string } };
  /** Unlike plain JSON, these keep the objects that a state file shares by reference. */
  utils: {
    readFileSync(file: string): State;
    writeFileSync(file: string, state: State, hasReferences: true): void;
  };
  getProvider(name: "aws"): AwsProvider;
}

/** The content of a package's serverless-state.json. */
export interface State {
  service: Service;
  package: { artifactDirectoryName: string };
}

export interface Service {
  service: string;
  provider: {
    region: string;
    profile?: string;
    role?: unknown;
    iam?: unknown;
    runtime?: string;
    environment?: Variables;
    stackName?: string;
    compiledCloudFormationTemplate: Template;
  };
  custom?: { defaultAuthorizationType?: string };
  /** Our own addition, which the framework saves in a package with the rest. */
  packagedParams?: Params;
  functions: Record<string, Definition>;
  layers?: Record<string, { package?: Packaging }>;
  getFunction(key?: string): Definition;
  resources: Template;
}

interface AwsProvider {
  naming: { getStackName(): string; getCompiledTemplateS3Suffix(): string };
  getStage(): string;
  getRegion(): string;
  getAccountId(): Promise<string>;
  getAwsSdkV3Config(): Promise<ClientConfig & { requestHandler: HttpHandler }>;
  getAwsSdkV3CredentialsProvider(options?: object): () => Promise<object>;
}

/** The serverless-offline plugin. */
interface Offline {
  internals(): {
    getEvents(): Record<"httpEvents" | "httpApiEvents", unknown[]>;
    getApiGatewayServer(): HapiServer;
  };
}

export type HapiServer = { ext(event: string, step: HapiStep): void };
type HapiStep = (request: HapiRequest, toolkit: Record<"continue" | "close", symbol>) => unknown;
/** `active` returns false once the client has closed the connection. */
export type HapiRequest = { raw: { req: IncomingMessage }; active(): boolean };

/** An entry under `functions:`. */
export interface Definition {
  name: string;
  handler?: string;
  role?: string;
  runtime?: string;
  environment?: Variables;
  package?: Packaging;
  url?: Route;
  events?: { http?: Route; websocket?: Route }[];
}

/** The short forms, such as `url: true` and `http: GET /ping`, have no authorizer. */
type Route = { authorizer?: unknown; private?: boolean };
type Variables = Record<string, unknown>;

export type Packaging = { artifact?: string; patterns?: string[]; individually?: boolean };
export type Template = { Resources: Record<string, { Type: string; Properties: Properties }> };
type Properties = {
  QueueName: string;
  BucketName?: string | { "Fn::Sub"?: unknown };
  AuthorizationType?: string;
  RouteKey?: string;
  Endpoint?: string;
};
/** The one plugin that deletes old uploads from the deployment bucket. */
type Cleaner = {
  cleanupS3Bucket: unknown;
  removeObjects(objects: { Key: string }[]): Promise<void>;
};
/** The plugin behind `rollback`. It sets `bucketName` before it updates the stack. */
type Rollback = { setStackToUpdate: unknown; bucketName: string; updateStack(): Promise<unknown> };
export type StoredObject = { Bucket: string; Key: string };
type HttpHandler = { updateHttpClientConfig(key: string, milliseconds: number): void };
export type Command = { commands: Record<string, Command>; options?: OptionSchemas };
export type OptionSchemas = Record<string, { type: string; shortcut?: string }>;
export type Params = Record<string, string>;
export type Hooks = Record<string, () => unknown>;

/** The parsed command line. `invoke local` stores its event in `data`, wherever it came from. */
export type Options = {
  param?: string[];
  force?: boolean;
  local?: boolean;
  data?: unknown;
} & Partial<Record<"aws-profile" | "function" | "package" | "path" | "inputs" | "wait", string>>;
