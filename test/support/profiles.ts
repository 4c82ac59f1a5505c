import { writeFileSync } from "node:fs";
import path from "node:path";
import { temporaryFolder } from "./folder.ts";

/** Writes a credentials file from { name: keys }, and returns the variable that points to it. */
export function withProfiles(profiles) {
  const file = path.join(temporaryFolder(), "credentials");
  const sections = Object.entries(profiles).map(([name, keys]) => [
    `[${name}]`,
    `aws_access_key_id=${keys.accessKeyId}`,
    `aws_secret_access_key=${keys.secretAccessKey}`,
    `aws_session_token=${keys.sessionToken}`,
  ]);
  writeFileSync(file, sections.flat().join("\n"));
  return { AWS_SHARED_CREDENTIALS_FILE: file };
}
