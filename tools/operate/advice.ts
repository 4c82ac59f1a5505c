import type { S3ServiceException } from "@aws-sdk/client-s3";

/** Matches error names such as ExpiredToken. */
const BAD_CREDENTIALS = /Token|InvalidAccessKeyId|SignatureDoesNotMatch/;

export function isDenied(error: unknown): boolean {
  const { name = "", $metadata } = error as Partial<S3ServiceException>;
  // SQS denies a call with status 400.
  return $metadata?.httpStatusCode === 403 || name.startsWith("AccessDenied");
}

/** One line of advice for a failed AWS call. `permission` is what the caller needs for the call. */
export function adviceFor(error: Error, permission: string): string {
  const cause = describeCause(error);
  if (BAD_CREDENTIALS.test(error.name)) {
    return `AWS refused the credentials: renew them, or set AWS_PROFILE to others (${cause}).`;
  }
  if (isDenied(error)) return `Access denied: allow the caller ${permission} (${cause}).`;
  return `A call for ${permission} failed: check the network, the proxy and --region, and try again (${cause}).`;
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
