import type { APIGatewayProxyEventV2 } from "aws-lambda";
import { LIMITS } from "../../lib/limits.ts";
import { count } from "../../lib/messages.ts";

const TOO_MANY = LIMITS.formBoundaryLength + 1;
/** Matches `aaa…`. */
const LONG_UNQUOTED_VALUE = `(?!")[^;]{${TOO_MANY}}`;
/** Matches `"a;\"…`. An escape counts as one character. */
const LONG_QUOTED_VALUE = String.raw`"(?:[^"\\]|\\.){${TOO_MANY}}`;
/** Matches any `boundary` parameter that is too long, whichever one Node's parser would use. */
const LONG_BOUNDARY = new RegExp(
  String.raw`;\s*boundary=(?:${LONG_UNQUOTED_VALUE}|${LONG_QUOTED_VALUE})`,
  "i",
);

/** A request that is refused before its body is read as a puzzle. */
export class RequestError extends Error {
  readonly code: "bad_event" | "bad_format" | "bad_form";

  constructor(code: RequestError["code"], message: string) {
    super(message);
    this.code = code;
  }
}

/** The parts of an event that the HTTP function uses. */
export interface Request {
  /** For a multipart form, the content of its one part. */
  readonly body: Buffer;
  readonly format: string | undefined;
  readonly accept: string;
}

export async function readRequest(event: unknown): Promise<Request> {
  const { body, isBase64Encoded, headers, queryStringParameters, ...rest } = Object(
    event,
  ) as Partial<APIGatewayProxyEventV2>;
  const hasOnlyOtherKeys = body == null && !rest.requestContext && Object.keys(rest).length > 0;
  if (typeof event !== "object" || event === null || hasOnlyOtherKeys) {
    throw badEvent("an event of another kind");
  }
  const request: Request = {
    body: Buffer.from(optionalString(body, "body") ?? "", isBase64Encoded ? "base64" : "utf8"),
    format: optionalString(queryStringParameters?.format, "format"),
    accept: header(headers, "accept") ?? "",
  };
  const type = header(headers, "content-type") ?? "";
  // A body without a boundary line is read as a puzzle, whatever its Content-Type says.
  const isForm =
    /^multipart\/form-data/i.test(type) && /^--/m.test(request.body.toString("latin1", 0, 1_000));
  return isForm ? { ...request, body: await readSinglePart(request.body, type) } : request;
}

/** Node loads `Response` on first use, so other requests do not pay for it. */
async function readSinglePart(form: Buffer, type: string): Promise<Buffer> {
  if (LONG_BOUNDARY.test(type)) {
    const found = "found a multipart form whose boundary is too long";
    const expected = `at most ${count(LIMITS.formBoundaryLength, "character")}`;
    throw new RequestError("bad_form", `${found}; expected ${expected}`);
  }
  if (await isParsedAsUrlEncoded(type)) {
    const found = "found several Content-Types, of which the last is a URL-encoded form";
    throw new RequestError("bad_form", `${found}; expected only multipart/form-data`);
  }
  let parts: (string | Blob)[];
  try {
    parts = [...(await parseForm(form, type)).values()];
  } catch {
    const found = /boundary=/i.test(type)
      ? "a multipart form that is cut short or malformed"
      : "a multipart form whose Content-Type has no boundary";
    throw new RequestError("bad_form", `found ${found}; expected a complete form with one part`);
  }
  if (parts.length !== 1) {
    const found = `found a multipart form with ${count(parts.length, "part")}`;
    throw new RequestError("bad_form", `${found}; expected one, which holds the puzzle`);
  }
  const [part] = parts;
  return typeof part === "string" ? Buffer.from(part) : Buffer.from(await part.arrayBuffer());
}

async function parseForm(body: Buffer | string, type: string): Promise<FormData> {
  return new Response(body, { headers: { "content-type": type } }).formData();
}

/**
 * Node uses the last of several types, and parses a URL-encoded form in quadratic time. This asks
 * Node which type it uses, with a body that is valid only as a URL-encoded form.
 */
function isParsedAsUrlEncoded(type: string): Promise<boolean> {
  return parseForm("a=b", type).then(
    () => true,
    () => false,
  );
}

/** API Gateway sends header names in lower case, but a hand-written event may have "Accept". */
function header(headers: Record<string, unknown> | undefined, name: string): string | undefined {
  const anyCase = Object.entries(headers ?? {}).find(([key]) => key.toLowerCase() === name);
  return optionalString(headers?.[name] ?? anyCase?.[1], name);
}

function optionalString(value: unknown, name: string): string | undefined {
  if (value == null || typeof value === "string") return value ?? undefined;
  throw badEvent(`an event whose "${name}" is not a string`);
}

function badEvent(found: string): RequestError {
  const expected = 'an API Gateway event with the puzzle as a string in "body"';
  return new RequestError("bad_event", `found ${found}; expected ${expected}`);
}
