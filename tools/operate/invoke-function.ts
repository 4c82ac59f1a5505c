import type { Lambda } from "@aws-sdk/client-lambda";
import { adviceFor } from "./advice.ts";

/** Invokes a function and waits for it. Returns an error message, or undefined on success. */
export type Invoke = (event: unknown, abortSignal?: AbortSignal) => Promise<string | undefined>;

export function invokerOf(lambda: Lambda, FunctionName: string): Invoke {
  return async (event, abortSignal) => {
    try {
      const request = { FunctionName, Payload: JSON.stringify(event) };
      const { FunctionError, Payload } = await lambda.invoke(request, { abortSignal });
      // Lambda responds with status 200 even if the function throws.
      if (!FunctionError) return undefined;
      const { errorMessage } = JSON.parse(Payload?.transformToString() || "{}");
      return `The function failed: see its log (${errorMessage || FunctionError}).`;
    } catch (error) {
      return adviceFor(error as Error, `lambda:InvokeFunction on ${FunctionName}`);
    }
  };
}
