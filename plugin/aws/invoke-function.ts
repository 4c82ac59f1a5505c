import type { Lambda } from "@aws-sdk/client-lambda";

/** For `parseArgs`, with the defaults that `deploy` has. */
export const STAGE_OPTIONS = {
  stage: { type: "string", default: "dev" },
  region: { type: "string", default: "us-east-1" },
} as const;

/** What serverless.yml calls the parts of one stage. */
export function namesOf(stage: string): Record<"stack" | "batchFunction" | "failureQueue", string> {
  const stack = `one-nine-grid-${stage}`;
  return { stack, batchFunction: `${stack}-batch`, failureQueue: `${stack}-failures` };
}

/** Runs the batch function to its end. Returns what went wrong, or nothing. */
export async function invokeBatch(
  lambda: Lambda,
  stage: string,
  event: unknown,
): Promise<string | undefined> {
  try {
    const request = { FunctionName: namesOf(stage).batchFunction, Payload: JSON.stringify(event) };
    const { FunctionError, Payload } = await lambda.invoke(request);
    // A function that throws is still a 200.
    if (!FunctionError) return undefined;
    return JSON.parse(Payload?.transformToString() || "{}").errorMessage || FunctionError;
  } catch (error) {
    return String(error);
  }
}
