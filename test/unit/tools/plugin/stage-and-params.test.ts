import { expect, test } from "vitest";
import {
  checkBucketName,
  checkParamNames,
  checkParamValues,
  commandLineParams,
} from "../../../../tools/plugin/stage-and-params.ts";

const DECLARED = { auth: "iam", alarmEmail: "" };
const paramsOf = (...param) => commandLineParams({ param });

test("parameters are read as the framework reads them", () => {
  expect(paramsOf("a=1", "a=b=c", "d= ")).toEqual({ a: "b=c", d: "" });
});

test.each([
  [["alarmemail=ops@example.com"], '"alarmemail"'],
  [["auth=none", "Auth=iam"], /"Auth".*prod.*auth.*alarmEmail.*under params:/],
])("the parameters %j are refused for a name", (typed, words) => {
  expect(() => checkParamNames(paramsOf(...typed), DECLARED, "prod")).toThrow(words);
});

test("only a parameter whose default is empty may be empty", () => {
  expect(() => checkParamValues(paramsOf("auth="), DECLARED)).toThrow('"auth" is empty');
  expect(() => checkParamValues(paramsOf("auth=none", "alarmEmail="), DECLARED)).not.toThrow();
});

const check = (service, stage, region) => () =>
  checkBucketName(`${service}-${stage}-123456789012-${region}`, stage, region);

test.each([
  ["walks", "Prod", "us-east-1", /"Prod".*bucket name/],
  ["walks", "a".repeat(35), "us-east-1", "34 in us-east-1"],
  ["walks", "a".repeat(30), "ap-southeast-2", "29 in ap-southeast-2"],
  ["Walks", "prod", "us-east-1", /"Walks-prod-.*change service.*lower-case/],
  ["w".repeat(39), "a", "us-east-1", /change service.*63/],
])("the service %s with the stage %s in %s is refused", (service, stage, region, words) => {
  expect(check(service, stage, region)).toThrow(words);
});

test("a bucket name of 63 characters is accepted", () => {
  expect(check("walks", "a".repeat(34), "us-east-1")).not.toThrow();
});
