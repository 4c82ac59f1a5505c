import { getAwsSdkV3CredentialsProvider } from "serverless/lib/aws/credentials.js";
import { expect, test } from "vitest";
import { localEnvironment, UNUSED_ENDPOINT } from "../../../../../tools/local/settings.ts";
import { profileInUse } from "../../../../../tools/plugin/framework/profile.ts";
import { inProcess } from "../../../../support/in-process.ts";
import { NO_KEYS } from "../../../../support/mock-aws.ts";
import { withProfiles } from "../../../../support/profiles.ts";

/** Each source of credentials has its own name as its key id. */
const PROFILES = ["option", "stage", "team", "ops"];
const SOURCES = [
  { option: "option" },
  { AWS_PROD_PROFILE: "stage" },
  { AWS_PROD_ACCESS_KEY_ID: "stage-keys", AWS_PROD_SECRET_ACCESS_KEY: "secret" },
  { AWS_PROFILE: "team" },
  { AWS_ACCESS_KEY_ID: "keys" },
  { AWS_SECRET_ACCESS_KEY: "secret" },
  { profile: "ops" },
];

test("for every mix of sources, it names the profile whose keys the framework loads", async () => {
  const keysOf = (name) => [name, { accessKeyId: name, secretAccessKey: "secret" }];
  const file = withProfiles(Object.fromEntries([...PROFILES, "default"].map(keysOf)));
  const base = { ...localEnvironment(UNUSED_ENDPOINT), ...NO_KEYS, ...file };

  for (let mix = 0; mix < 2 ** SOURCES.length; mix++) {
    const settings = Object.assign({}, ...SOURCES.filter((_, at) => mix & (1 << at)));
    const { option, profile, ...variables } = settings;
    const provider = {
      getStage: () => "prod",
      options: { "aws-profile": option },
      serverless: { service: { provider: { profile } } },
    };
    await inProcess({ ...base, ...variables }, async () => {
      const { accessKeyId } = await getAwsSdkV3CredentialsProvider({ provider })();
      const used = PROFILES.find((name) => name === accessKeyId);
      expect(profileInUse("prod", option, profile), JSON.stringify(settings)).toBe(used);
    });
  }
});
