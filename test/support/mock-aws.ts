import { hash } from "node:crypto";
import { once } from "node:events";
import { createServer } from "node:http";
import { text } from "node:stream/consumers";
import aws4 from "aws4";
import { BUCKET, HOST, localEnvironment, SERVICE, urlOf } from "../../tools/local/settings.ts";

export const ACCOUNT = "111122223333";
export const OWNER = { accessKeyId: "owner", secretAccessKey: "secret", sessionToken: "session" };
export const NO_KEYS = { AWS_ACCESS_KEY_ID: undefined, AWS_SECRET_ACCESS_KEY: undefined };
/** The stack's name, which also starts the names of its resources. */
export const stackOf = (stage) => `${SERVICE}-${stage}`;
const READ_ONLY = /^(Get|Describe|List|GET |HEAD )/;

/** Converts an object to XML. An array becomes <member> elements, as in AWS's Query protocol. */
function xml(value) {
  if (Array.isArray(value)) return value.map((member) => xml({ member })).join("");
  if (typeof value !== "object") return value;
  return Object.entries(value)
    .map(([tag, content]) => `<${tag}>${xml(content)}</${tag}>`)
    .join("");
}

const errorResponse = (status, Code, Message = "in two\nlines") => [
  status,
  xml({ ErrorResponse: { Error: { Code, Message } } }),
];

/**
 * A mock of the services that the local stack lacks: STS, CloudFormation, Lambda's code updates, and
 * API Gateway's signature check. It knows one stack, and records each call in `calls`. A test
 * changes its behaviour by setting the fields that `reset` lists. To deploy, it needs a `liveStack`.
 */
export async function startMockAws({ stack, region, solveUrl, liveStack }) {
  const server = createServer(async (request, response) => {
    const body = await text(request);
    const parameters = new URLSearchParams(body);
    const jsonAction = request.headers["x-amz-target"]?.split(".")[1];
    const action = request.url === "/" && (jsonAction ?? parameters.get("Action"));
    const call = action || `${request.method} ${request.url.split("?")[0]}`;
    mock.calls.push({ call, stack: parameters.get("StackName"), body });
    if ((await mock.intercept?.(call)) === true) return;
    const [status, content] = action
      ? await respondToAction(action, parameters, request, body)
      : await (call === "POST /solve" ? respondAsRoute : respondAsLambda)(request, body);
    response.writeHead(status).end(content);
  });
  await once(server.listen(0, HOST), "listening");
  const url = urlOf(server.address().port);

  const mock = {
    url,
    /** The environment of a user with valid credentials. Other services are at `endpoint`. */
    environment: (endpoint = url) => ({
      ...localEnvironment(endpoint),
      AWS_ENDPOINT_URL_STS: url,
      AWS_ENDPOINT_URL_CLOUDFORMATION: url,
      AWS_ENDPOINT_URL_LAMBDA: url,
      AWS_ENDPOINT_URL_ECR: url,
      AWS_ACCESS_KEY_ID: OWNER.accessKeyId,
      AWS_SECRET_ACCESS_KEY: OWNER.secretAccessKey,
      AWS_SESSION_TOKEN: OWNER.sessionToken,
      // The framework waits five seconds before each look at a stack that is changing.
      SLS_AWS_MONITORING_FREQUENCY: "1",
    }),
    reset: () =>
      Object.assign(mock, {
        calls: [],
        /** Sees each call first. If it returns true, the call gets no response. */
        intercept: undefined,
        isRouteOpen: false,
        routeResponse: undefined,
        /** The mock's stack. Any other does not exist. */
        stack,
        /** For example { DescribeStacks: [403, "AccessDenied"] }. */
        errors: {},
        outputs: { SolveUrl: `${url}/solve`, BucketName: BUCKET },
      }),
    /** The calls that could have changed something. */
    changes: () => mock.calls.map(({ call }) => call).filter((call) => !READ_ONLY.test(call)),
    stop: () => server.close().closeAllConnections(),
  };

  const results = {
    GetCallerIdentity: () => ({ Account: ACCOUNT, Arn: `arn:aws:iam::${ACCOUNT}:user/owner` }),
    DescribeStacks: () => {
      const Outputs = Object.entries(mock.outputs).map(([OutputKey, OutputValue]) => ({
        OutputKey,
        OutputValue,
      }));
      return { Stacks: [{ StackStatus: "UPDATE_COMPLETE", Outputs }] };
    },
    // The local bucket also serves as the deployment bucket.
    DescribeStackResource: () => ({ StackResourceDetail: { PhysicalResourceId: BUCKET } }),
    // The stack is gone as soon as it is deleted.
    DeleteStack: () => {
      mock.stack = undefined;
    },
    ...liveStack?.actions,
  };

  async function respondToAction(action, parameters, request, body) {
    if (mock.errors[action]) return errorResponse(...mock.errors[action]);
    // `remove` looks for an image repository.
    if (action === "DescribeRepositories") return [400, '{"__type":"RepositoryNotFoundException"}'];
    const service = action === "GetCallerIdentity" ? "sts" : "cloudformation";
    if (!isSigned(request, body, service)) return errorResponse(403, "SignatureDoesNotMatch");
    const stackName = parameters.get("StackName") ?? mock.stack;
    if (stackName !== mock.stack) {
      return errorResponse(400, "ValidationError", `Stack with id ${stackName} does not exist`);
    }
    const result = (await results[action]?.(parameters)) ?? "";
    return [200, xml({ [`${action}Response`]: { [`${action}Result`]: result } })];
  }

  function respondAsLambda({ url: path }, body) {
    const [, name] = /functions\/(.+)\/code$/.exec(path) ?? [];
    if (name) liveStack.zips.set(name, Buffer.from(JSON.parse(body).ZipFile, "base64"));
    const Configuration = { State: "Active", LastUpdateStatus: "Successful" };
    return [200, JSON.stringify({ Configuration })];
  }

  async function respondAsRoute(request, body) {
    if (!mock.isRouteOpen && !isSigned(request, body, "execute-api")) {
      return [403, '{"message":"Forbidden"}'];
    }
    if (mock.routeResponse) return mock.routeResponse;
    const response = await fetch(new URL(request.url, solveUrl), { method: "POST", body });
    return [response.status, await response.text()];
  }

  /** Signs the request again, with a different library than the product uses, and compares. */
  function isSigned({ method, url: path, headers }, body, service) {
    const names = /SignedHeaders=([^,]+)/.exec(headers.authorization)?.[1].split(";") ?? [];
    if (!names.includes("host") || headers["x-amz-security-token"] !== OWNER.sessionToken) {
      return false;
    }
    const signed = Object.fromEntries(names.map((name) => [name, headers[name]]));
    const signer = new aws4.RequestSigner(
      { service, region, method, path, body, headers: signed, doNotModifyHeaders: true },
      OWNER,
    );
    signer.datetime = headers["x-amz-date"];
    const bodyHash = headers["x-amz-content-sha256"];
    return (
      (!bodyHash || bodyHash === hash("sha256", body)) &&
      signer.authHeader() === headers.authorization
    );
  }

  return mock.reset();
}
