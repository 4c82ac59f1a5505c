import { expect, test } from "vitest";
import { refusalOf } from "../../../support/command-line.ts";

test.each([
  [["remove", "--region="], "--region"],
  [["remove", "-r="], "--region"],
  [["remove", "--region", " "], "--region"],
  [["remove", "--region", ""], "--region"],
  [["remove", "--aws-profile="], "--aws-profile"],
  [["remove", "--stage="], "--stage"],
  [["remove", "-c="], "--config"],
  [["deploy", "--package="], "--package"],
  [["deploy", "-p="], "--package"],
  [["deploy", "--param="], "--param"],
  [["deploy function", "--function="], "--function"],
  [["rollback", "--timestamp="], "--timestamp"],
  [["replay", "-r="], "--region"],
  [["smoke", "--aws-profile="], "--aws-profile"],
])("%j is refused for its empty value", async (words, name) => {
  expect(await refusalOf(words)).toContain(`${name} is empty`);
});

test.each([
  [["remove", "--verbose", "prod"], '"prod"'],
  [["remove", "--verbose", "", "--stage", "prod"], '""'],
  [["remove", "--unknown", ""], '""'],
  [["deploy", "--region", "eu-west-1", "prod"], '"prod"'],
])("%j is refused for its stray argument", async (words, argument) => {
  expect(await refusalOf(words)).toContain(`argument ${argument}`);
});

test.each([
  [["deploy", "-s=prod", "--debug=", "--param=alarmEmail=", "--no-conceal"]],
  [["logs", "-f", "http", "--filter="]],
  // The framework reports the unknown option itself.
  [["smoke", "--stag", "prod"]],
])("%j is passed on", async (words) => {
  expect(await refusalOf(words)).toBeUndefined();
});
