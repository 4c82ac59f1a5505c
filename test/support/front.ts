import { hash } from "node:crypto";
import { once } from "node:events";
import { createServer } from "node:http";
import { text } from "node:stream/consumers";
import aws4 from "aws4";
import { BUCKET, HOST, urlOf } from "../../local/settings.ts";

/**
 * Stands in for the two things that the local stack lacks: CloudFormation's DescribeStacks, and
 * API Gateway's check of a signature. A test breaks either by changing `front`.
 */
export async function startFront(solveUrl, { stack, region, credentials }) {
  const server = createServer(async (request, response) => {
    const body = await text(request);
    const [status, reply] = await (request.url === "/" ? describe : route)(request, body);
    response.writeHead(status).end(reply);
  });
  await once(server.listen(0, HOST), "listening");
  const url = urlOf(server.address().port);
  const sound = {
    open: false,
    routeReply: undefined,
    stackError: undefined,
    outputs: { SolveUrl: `${url}/solve`, BucketName: BUCKET },
  };
  const front = {
    url,
    reset: () => Object.assign(front, sound),
    stop: () => server.close().closeAllConnections(),
  };

  const errorReply = (status, code) => [
    status,
    `<ErrorResponse><Error><Code>${code}</Code><Message>in two\nlines</Message></Error></ErrorResponse>`,
  ];

  function describe(request, body) {
    if (front.stackError) return errorReply(...front.stackError);
    if (!isSigned(request, body, "cloudformation")) return errorReply(403, "SignatureDoesNotMatch");
    if (new URLSearchParams(body).get("StackName") !== stack)
      return errorReply(400, "ValidationError");
    const outputs = Object.entries(front.outputs).map(
      ([key, value]) =>
        `<member><OutputKey>${key}</OutputKey><OutputValue>${value}</OutputValue></member>`,
    );
    const member = `<StackStatus>UPDATE_COMPLETE</StackStatus><Outputs>${outputs.join("")}</Outputs>`;
    const result = `<DescribeStacksResult><Stacks><member>${member}</member></Stacks></DescribeStacksResult>`;
    return [200, `<DescribeStacksResponse>${result}</DescribeStacksResponse>`];
  }

  async function route(request, body) {
    if (!front.open && !isSigned(request, body, "execute-api"))
      return [403, '{"message":"Forbidden"}'];
    if (front.routeReply) return front.routeReply;
    const reply = await fetch(new URL(request.url, solveUrl), { method: "POST", body });
    return [reply.status, await reply.text()];
  }

  /** Signs what arrived once more, with another signer than the product's, and compares. */
  function isSigned({ method, url: path, headers }, body, service) {
    const names = /SignedHeaders=([^,]+)/.exec(headers.authorization)?.[1].split(";") ?? [];
    if (!names.includes("host") || headers["x-amz-security-token"] !== credentials.sessionToken) {
      return false;
    }
    const signed = Object.fromEntries(names.map((name) => [name, headers[name]]));
    const request = {
      service,
      region,
      method,
      path,
      body,
      headers: signed,
      doNotModifyHeaders: true,
    };
    const signer = new aws4.RequestSigner(request, credentials);
    signer.datetime = headers["x-amz-date"];
    const bodyHash = headers["x-amz-content-sha256"];
    return (
      (!bodyHash || bodyHash === hash("sha256", body)) &&
      signer.authHeader() === headers.authorization
    );
  }

  return front.reset();
}
