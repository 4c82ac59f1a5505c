import { expect, test } from "vitest";
import { authorizeRoutes, checkOtherRoutes } from "../../../../tools/plugin/routes.ts";

test.each(["AWS_IAM", "NONE"])("only a route without a type of its own gets %s", (type) => {
  const route = (AuthorizationType) => ({
    Type: "AWS::ApiGatewayV2::Route",
    Properties: { AuthorizationType },
  });
  const others = () => ({
    jwt: route("JWT"),
    signed: route("AWS_IAM"),
    open: route("NONE"),
    topic: { Type: "AWS::SNS::Topic" },
  });
  const Resources = { plain: route(), ...others() };
  authorizeRoutes({ Resources }, type);
  expect(Resources).toEqual({ plain: route(type), ...others() });
});

test.each([
  [{ url: true }, "url"],
  [{ url: { cors: true } }, "url"],
  [{ events: [{ http: "GET ping" }] }, "http event"],
  [{ events: [{ http: { authorizer: "aws_iam" } }, { http: { path: "ping" } }] }, "http event"],
  [{ events: [{ websocket: "$default" }] }, "websocket event"],
])("%j is refused, unless auth is none", (ping, kind) => {
  expect(() => checkOtherRoutes({ ping }, "AWS_IAM")).toThrow(`${kind} of the function ping`);
  expect(() => checkOtherRoutes({ ping }, "NONE")).not.toThrow();
});

test("routes of other kinds that have an authorizer are accepted", () => {
  const functions = {
    url: { url: { authorizer: "aws_iam" } },
    rest: { events: [{ http: { authorizer: "aws_iam" } }, { httpApi: "GET /ping" }] },
    connect: { events: [{ websocket: { route: "$connect", authorizer: "check" } }] },
    message: { events: [{ websocket: "$default" }] },
  };
  expect(() => checkOtherRoutes(functions, "AWS_IAM")).not.toThrow();
});
