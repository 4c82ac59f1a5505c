import type { S3ServiceException } from "@aws-sdk/client-s3";

const BAD_CREDENTIALS = /Token|InvalidAccessKeyId|SignatureDoesNotMatch/;

export function isDenied(error: unknown): boolean {
  return (error as Partial<S3ServiceException>).$metadata?.httpStatusCode === 403;
}

/** One line on what to do about a failed call to AWS, for which the caller `needs` a permission. */
export function adviceOn(error: Error, needs: string): string {
  const cause = causeOf(error);
  if (/ProviderError$/.test(error.name)) {
    return `Found no AWS credentials: set AWS_PROFILE or access keys, or run aws sso login (${cause}).`;
  }
  if (BAD_CREDENTIALS.test(error.name)) {
    return `AWS refused the credentials: renew them, or set AWS_PROFILE to others (${cause}).`;
  }
  if (isDenied(error)) return `Access denied: allow the caller ${needs} (${cause}).`;
  return `A call for ${needs} failed: check the network and --region, and try again (${cause}).`;
}

/** `fetch` hides the reason in a cause, and a refused connection may have only a code. */
export function causeOf(error: Error): string {
  const { name, message, code } = (error.cause ?? error) as NodeJS.ErrnoException;
  return `${name}: ${message || code}`.replace(/\s+/g, " ");
}
