import type { S3ServiceException } from "@aws-sdk/client-s3";

/** Matches error names such as ExpiredToken. */
const BAD_CREDENTIALS = /Token|InvalidAccessKeyId|SignatureDoesNotMatch|UnrecognizedClient/;
/** Matches the names that SQS, Lambda and S3 use, such as RequestThrottled. */
const THROTTLED = /Throttl|TooManyRequests|SlowDown/;

/** Checks the name too, because SQS can deny a call with 400. */
export function isDenied(error: Error): boolean {
  return statusOf(error) === 403 || error.name.startsWith("AccessDenied");
}

/** One line of advice for a failed AWS call. `permission` is what the caller needs for the call. */
export function adviceFor(error: Error, permission: string): string {
  return `${remedyFor(error, permission)} (${describeCause(error)}).`;
}

function remedyFor(error: Error, permission: string): string {
  const call = `A call for ${permission}`;
  if (BAD_CREDENTIALS.test(error.name)) {
    return "AWS refused the credentials: renew them, or set AWS_PROFILE to others";
  }
  if (THROTTLED.test(error.name)) return `${call} was throttled: wait, and try again`;
  if (isDenied(error)) return `Access denied: allow the caller ${permission}`;
  if (statusOf(error) >= 500) return `${call} got a server error: try again later`;
  return `${call} failed: check the network, the proxy and --region, and try again`;
}

/** 0 if there was no response. */
function statusOf(error: Error): number {
  return (error as Partial<S3ServiceException>).$metadata?.httpStatusCode ?? 0;
}

/** For `promise.catch`: throws the advice in place of the SDK's error. */
export function throwAdvice(permission: string): (error: Error) => never {
  return (error) => {
    throw new Error(adviceFor(error, permission));
  };
}

/** A refused connection may have a code and no message. */
export function describeCause({ name, message, code }: NodeJS.ErrnoException): string {
  return `${name}: ${message || code}`.replace(/\s+/g, " ");
}

/** An option for a command that the user is told to run, or "" if it has no value. */
export function shellOption(name: string, value: string | undefined): string {
  if (!value) return "";
  return ` --${name} ${/^[\w@+.-]+$/.test(value) ? value : `'${value.replaceAll("'", "'\\''")}'`}`;
}
