import type { APIGatewayProxyEventV2, APIGatewayProxyStructuredResultV2 } from "aws-lambda";
import type { Grid } from "../lib/grid.ts";
import { InputError } from "../lib/input-error.ts";
import { LIMITS } from "../lib/limits.ts";
import { readPuzzles } from "../lib/read/index.ts";
import { FORMATS, isFormatName, unknownFormatMessage } from "../lib/write/formats.ts";
import { PROBLEM_MEDIA_TYPE, type Problem, problem, problemOf } from "../lib/write/problem.ts";
import { negotiate } from "./http/accept.ts";
import { withAdvice } from "./http/advice.ts";
import { type Request, RequestError, readRequest } from "./http/request.ts";
import { failureOf, log, stopwatch } from "./lambda/log.ts";

/** A reply, and what the log says of it. */
interface Result {
  readonly reply: APIGatewayProxyStructuredResultV2;
  readonly summary: object;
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
    result = resultOf(error);
  }
  const status = result.reply.statusCode;
  log(status === 500 ? "error" : "info", { ...result.summary, status, bytes, ms: elapsed() });
  return result.reply;
}

function answer(request: Request): Result {
  const format = request.format ?? negotiate(request.accept);
  if (!isFormatName(format)) throw new RequestError("bad_format", unknownFormatMessage(format));
  const grid = gridOf(request);
  const { mediaType, write } = FORMATS[format];
  const summary = { outcome: "solved", format, rows: grid.rows, columns: grid.columns };
  return { reply: reply(200, mediaType, write(grid)), summary };
}

function gridOf(request: Request): Grid {
  try {
    return readPuzzles(request.body, LIMITS.puzzlesInRequest).grids[0];
  } catch (error) {
    throw error instanceof InputError ? withAdvice(error, request) : error;
  }
}

function refusal(details: Problem): Result {
  return { reply: problemReply(details), summary: { outcome: "refused", code: details.code } };
}

function resultOf(error: unknown): Result {
  if (error instanceof InputError) return refusal(problemOf(error));
  if (error instanceof RequestError) return refusal(problem(400, error.code, error.message));
  return {
    reply: problemReply(problem(500, "internal_error", "the solver failed on this request")),
    summary: failureOf(error),
  };
}

function problemReply(details: Problem): APIGatewayProxyStructuredResultV2 {
  return reply(details.status, PROBLEM_MEDIA_TYPE, `${JSON.stringify(details)}\n`);
}

function reply(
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
