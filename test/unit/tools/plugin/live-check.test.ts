import { expect, test, vi } from "vitest";
import { checkDeployment, checkRollback } from "../../../../tools/plugin/live-check.ts";

const templateOf = (AuthorizationType, Endpoint) => ({
  Resources: {
    Route: {
      Type: "AWS::ApiGatewayV2::Route",
      Properties: { RouteKey: "POST /solve", AuthorizationType },
    },
    AlarmEmail: { Type: "AWS::SNS::Subscription", Properties: { Endpoint } },
  },
});
const TEMPLATES = {
  empty: { Resources: {} },
  closed: templateOf("AWS_IAM", ""),
  open: templateOf("NONE", ""),
  untyped: templateOf(undefined, ""),
  "mail to a": templateOf("AWS_IAM", "a@example.com"),
  "mail to b": templateOf("AWS_IAM", "b@example.com"),
};
const CHECKS = { deploy: checkDeployment, rollback: checkRollback };
const check = (command, live, next, typed) =>
  CHECKS[command](TEMPLATES[live], TEMPLATES[next], typed);

test.each([
  ["deploy", "empty", "open", {}],
  ["deploy", "closed", "open", {}],
  ["deploy", "open", "closed", {}],
  ["deploy", "mail to a", "mail to b", {}],
  ["deploy", "mail to a", "closed", { alarmEmail: "" }],
  ["rollback", "open", "closed", {}],
  ["rollback", "open", "open", {}],
  ["rollback", "closed", "open", { auth: "none" }],
  ["rollback", "closed", "mail to a", {}],
  ["rollback", "mail to a", "mail to a", {}],
  ["rollback", "mail to a", "closed", { alarmEmail: "" }],
  ["rollback", "mail to a", "mail to b", { alarmEmail: "b@example.com" }],
])("%s from %s to %s, with %j, goes ahead without a warning", (...args) => {
  using warn = vi.spyOn(console, "warn");
  check(...args);
  expect(warn).not.toHaveBeenCalled();
});

const BOTH_WAYS = /--param alarmEmail=a@example\.com;.*--param alarmEmail=$/;

test.each([
  ["deploy", "mail to a", "closed", {}, BOTH_WAYS],
  ["deploy", "mail to a", "empty", { auth: "none" }, BOTH_WAYS],
  ["rollback", "mail to a", "closed", {}, BOTH_WAYS],
  ["rollback", "mail to a", "closed", { alarmEmail: "a@example.com" }, BOTH_WAYS],
  ["rollback", "mail to a", "mail to b", {}, /add --param alarmEmail=b@example\.com$/],
  ["rollback", "mail to a", "open", { auth: "none" }, BOTH_WAYS],
  ["rollback", "closed", "open", {}, /opens POST \/solve.*--param auth=none/],
  ["rollback", "closed", "open", { auth: "iam" }, /opens POST/],
  ["rollback", "closed", "untyped", {}, /opens POST/],
  ["rollback", "empty", "open", {}, /opens POST/],
])("%s from %s to %s, with %j, is refused", (command, live, next, typed, words) => {
  expect(() => check(command, live, next, typed)).toThrow(words);
});

test("a rollback warns of a parameter that it cannot apply", () => {
  using warn = vi.spyOn(console, "warn").mockReturnValue();
  check("rollback", "open", "open", { auth: "iam" });
  expect(warn).toHaveBeenCalledExactlyOnceWith(expect.stringMatching(/auth has no effect/));
});
