import { expect, test, vi } from "vitest";
import { authorizeRoutes, warnOfOpenRoutes } from "../../../../tools/plugin/routes.ts";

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

function warningsFor(functions, type = "AWS_IAM") {
  using warn = vi.spyOn(console, "warn").mockReturnValue();
  warnOfOpenRoutes(functions, type);
  return warn.mock.calls.flat();
}

test.each([
  [{ url: true }, "url"],
  [{ url: { cors: true } }, "url"],
  [{ events: [{ http: "GET /ping" }] }, "http event"],
  [{ events: [{ http: { authorizer: "aws_iam" } }, { http: { path: "ping" } }] }, "http event"],
  [{ events: [{ websocket: "$default" }] }, "websocket event"],
])("%j gets a warning, unless auth is none", (ping, kind) => {
  expect(warningsFor({ ping })).toEqual([expect.stringContaining(`the ${kind} of ping`)]);
  expect(warningsFor({ ping }, "NONE")).toEqual([]);
});

test("several open routes get one warning", () => {
  const functions = { a: { url: true }, b: { events: [{ http: "GET /b" }] } };
  expect(warningsFor(functions)).toEqual([expect.stringMatching(/url of a.*http event of b/)]);
});

test("routes that have an authorizer or need an API key get no warning", () => {
  const functions = {
    url: { url: { authorizer: "aws_iam" } },
    rest: { events: [{ http: { authorizer: "aws_iam" } }, { httpApi: "GET /ping" }] },
    keyed: { events: [{ http: { path: "ping", private: true } }] },
    connect: { events: [{ websocket: { route: "$connect", authorizer: "check" } }] },
    message: { events: [{ websocket: "$default" }] },
  };
  expect(warningsFor(functions)).toEqual([]);
});
