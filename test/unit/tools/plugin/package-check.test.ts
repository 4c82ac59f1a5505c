import { expect, test } from "vitest";
import { checkPackage } from "../../../../tools/plugin/package-check.ts";

const TARGET = { stage: "prod", region: "us-east-1", stackName: "walks-prod" };
const EMAIL = "a-rather-long-address@example.com";
const OPEN = { ...TARGET, params: { auth: "none", alarmEmail: EMAIL } };
const CLOSED = { ...TARGET, params: { auth: "iam", alarmEmail: "", size: 5 } };

test.each([
  [{ stage: "test" }, {}, OPEN, /--stage.*"prod".*"test".*package again/],
  [{ region: "eu-west-1" }, {}, OPEN, /--region.*"us-east-1".*"eu-west-1"/],
  [{ stackName: "other-prod" }, {}, OPEN, /"walks-prod".*"other-prod"/],
  [{}, { auth: "iam" }, OPEN, /auth.*"none".*"iam"/],
  [{}, { auth: "none" }, CLOSED, /auth.*"iam".*"none"/],
  [{}, { alarmEmail: "" }, OPEN, RegExp(`"${EMAIL}".*""`)],
  [{}, { size: "5" }, OPEN, /size.*no record.*"5"/],
])("a command with %j and %j is refused with both values", (target, typed, found, words) => {
  expect(() => checkPackage(found, { ...TARGET, ...target }, typed)).toThrow(words);
});

test.each([
  [{}, OPEN],
  [{ alarmEmail: EMAIL, auth: "none" }, OPEN],
  [{ auth: "iam", alarmEmail: "", size: "5" }, CLOSED],
])("the parameters %j are accepted for %j", (typed, found) => {
  expect(() => checkPackage(found, TARGET, typed)).not.toThrow();
});
