/**
 * The named profile that the framework takes its credentials from, or undefined if it uses keys or
 * a default. The framework does not report its choice, so this repeats the order of its sources.
 */
export function profileInUse(
  stage: string,
  fromCommandLine?: string,
  fromConfiguration?: string,
): string | undefined {
  if (fromCommandLine) return fromCommandLine;
  const { env } = process;
  for (const prefix of [`AWS_${stage.toUpperCase()}`, "AWS"]) {
    if (env[`${prefix}_PROFILE`]) return env[`${prefix}_PROFILE`];
    if (env[`${prefix}_ACCESS_KEY_ID`] && env[`${prefix}_SECRET_ACCESS_KEY`]) return undefined;
  }
  return fromConfiguration;
}
