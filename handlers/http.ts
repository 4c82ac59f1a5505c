import type { APIGatewayProxyEventV2, APIGatewayProxyStructuredResultV2 } from "aws-lambda";
import { InputError } from "../lib/input-error.ts";
import { LIMITS } from "../lib/limits.ts";
import { readPuzzles } from "../lib/read/index.ts";
import { FORMATS, isFormatName, unknownFormatMessage } from "../lib/write/formats.ts";
import { PROBLEM_MEDIA_TYPE, type Problem, problem } from "../lib/write/problem.ts";
import { negotiate } from "./http/accept.ts";
import { problemWithAdvice } from "./http/advice.ts";
import { type Request, RequestError, readRequest } from "./http/request.ts";
import { failureOf, log, stopwatch } from "./lambda/log.ts";

/** A response and its log fields. */
interface Result {
  readonly response: APIGatewayProxyStructuredResultV2;
  readonly logFields: object;
}

export async function handler(
  event: APIGatewayProxyEventV2,
): Promise<APIGatewayProxyStructuredResultV2> {
  const elapsed = stopwatch();
  let bytes: number | undefined;
  let result: Result;
  try {
    const request = await readRequest(event);
    bytes = request.body.length;
    result = answer(request);
  } catch (error) {
    result = errorResult(error);
  }
  const status = result.response.statusCode;
  log(status === 500 ? "error" : "info", { ...result.logFields, status, bytes, ms: elapsed() });
  return result.response;
}

function answer(request: Request): Result {
  const format = request.format ?? negotiate(request.accept);
  if (!isFormatName(format)) throw new RequestError("bad_format", unknownFormatMessage(format));
  const [grid] = readPuzzles(request.body, LIMITS.puzzlesInRequest).grids;
  const { mediaType, write } = FORMATS[format];
  const logFields = { outcome: "solved", format, rows: grid.rows, columns: grid.columns };
  return { response: buildResponse(200, mediaType, write(grid)), logFields };
}

function refusedResult(details: Problem): Result {
  return {
    response: problemResponse(details),
    logFields: { outcome: "refused", code: details.code },
  };
}

function errorResult(error: unknown): Result {
  if (error instanceof InputError) return refusedResult(problemWithAdvice(error));
  if (error instanceof RequestError) return refusedResult(problem(400, error.code, error.message));
  return {
    response: problemResponse(problem(500, "internal_error", "the solver failed on this request")),
    logFields: failureOf(error),
  };
}

function problemResponse(details: Problem): APIGatewayProxyStructuredResultV2 {
  return buildResponse(details.status, PROBLEM_MEDIA_TYPE, `${JSON.stringify(details)}\n`);
}

function buildResponse(
  statusCode: number,
  mediaType: string,
  body: string,
): APIGatewayProxyStructuredResultV2 {
  const headers = {
    "content-type": mediaType,
    "x-content-type-options": "nosniff",
    vary: "accept",
  };
  return { statusCode, headers, body };
}
