export const MAX_BUCKET_NAME_LENGTH = 63;
/** For error messages. It omits the dot, which the framework refuses in a service or a stage. */
export const BUCKET_NAME_CHARACTERS = "lower-case letters, digits and hyphens";
/** Matches "walks-prod-123456789012-us-east-1". */
const BUCKET_NAME = /^[a-z0-9][a-z0-9.-]*[a-z0-9]$/;

export function isBucketName(name: string): boolean {
  return BUCKET_NAME.test(name) && name.length <= MAX_BUCKET_NAME_LENGTH;
}
