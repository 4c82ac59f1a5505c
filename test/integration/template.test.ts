// The owner's serverless.yml, packaged. These tests assert only what must stay true after any edit.

import { mkdtempSync, readFileSync } from "node:fs";
import path from "node:path";
import { CompositeEngine, TemplateFile } from "@aws/cloudformation-validate";
import { unzipSync } from "fflate";
import { afterAll, describe, expect, test } from "vitest";
import { parse } from "yaml";
import { answerKeyOf, reasonToSkip } from "../../handlers/batch/keys.ts";
import manifest from "../../package.json" with { type: "json" };
import { BUCKET, STAGE, UNUSED_ENDPOINT } from "../../tools/local/settings.ts";
import { SAMPLES } from "../../tools/operate/smoke/samples.ts";
import { runArchive } from "../support/archive.ts";
import { serverless } from "../support/command.ts";
import { temporaryFolder } from "../support/folder.ts";
import { startMockAws } from "../support/mock-aws.ts";
import { copyCheckout } from "../support/project.ts";
import { uploadEvent } from "../support/s3-event.ts";
import { asText, grantsIn, matches, statementsIn } from "../support/template.ts";

const aws = await startMockAws({ region: "us-east-1" });
afterAll(aws.stop);
const packages = temporaryFolder(afterAll);
const { cwd, read } = copyCheckout({ whenDone: afterAll });

/** Packages the local stage, because any other may have parameters of its own that need AWS. */
async function packageStack(...params) {
  const folder = mkdtempSync(path.join(packages, "stack-"));
  const options = params.map((param) => `--param=${param}`);
  const args = ["package", "-s", STAGE, "-r", "us-east-1", "--package", folder, ...options];
  const { status, stdout } = await serverless(args, { cwd, env: aws.environment() });
  expect(status, stdout).toBe(0);
  const file = path.join(folder, "cloudformation-template-update-stack.json");
  const { service } = JSON.parse(readFileSync(path.join(folder, "serverless-state.json"), "utf8"));
  return { folder, file, configuration: service, ...JSON.parse(readFileSync(file, "utf8")) };
}

const byDefault = await packageStack("alarmEmail=");
const withParams = await packageStack("auth=none", "alarmEmail=ops@example.com");
const { Resources, Outputs } = byDefault;

const properties = (id) => Resources[id].Properties;
const idsOfType = (type) => Object.keys(Resources).filter((id) => Resources[id].Type === type);
/** A function that an owner adds may have any runtime, files and permissions. */
const FUNCTIONS = ["HttpLambdaFunction", "BatchLambdaFunction"];
const BUCKET_ARN = `arn:Partition:s3:::${asText(properties("Bucket").BucketName)}`;

/** True if `value` contains the logical id or the name of a function, bucket or role. */
function refersTo(value, id) {
  const { FunctionName, BucketName, RoleName } = properties(id);
  const names = [id, asText(FunctionName ?? BucketName ?? RoleName ?? id)];
  const words = asText(value ?? "").split(/[^\w-]+/);
  return words.some((word) => names.includes(word));
}

test("packaging calls no AWS service, except to look up a layer's deployed version", () => {
  const hasLayers = idsOfType("AWS::Lambda::LayerVersion").length > 0;
  expect(aws.calls.filter(({ call }) => !(hasLayers && call === "DescribeStacks"))).toEqual([]);
});

const validator = new CompositeEngine();

test.each([
  ["by default", byDefault],
  ["with parameters", withParams],
])("the template is valid CloudFormation %s", (_, { file }) => {
  const { diagnostics } = validator.validateTemplate(new TemplateFile(file));
  expect(diagnostics.filter(({ severity }) => ["ERROR", "FATAL"].includes(severity))).toEqual([]);
});

test("the released names have not changed", () => {
  // No other test spells out the service's name.
  const released = "one-nine-grid";
  const advice =
    "A new name replaces the resource, and its data is left behind. If you renamed the service " +
    "on purpose, change `released` in this test, and the bucket in events/s3-upload.json";
  const prefix = `${released}-${STAGE}`;
  const names = [
    ["Bucket", "BucketName", `${prefix}-AccountId-Region`],
    ["FailureQueue", "QueueName", `${prefix}-failures`],
    ["HttpLambdaFunction", "FunctionName", `${prefix}-http`],
    ["BatchLambdaFunction", "FunctionName", `${prefix}-batch`],
    ["HttpLogGroup", "LogGroupName", `/aws/lambda/${prefix}-http`],
    ["BatchLogGroup", "LogGroupName", `/aws/lambda/${prefix}-batch`],
    ["HttpApi", "ProtocolType", "HTTP"],
    ["HttpApiStage", "StageName", "$default"],
    ["HttpApiRoutePostSolve", "RouteKey", "POST /solve"],
  ];
  for (const [id, key, name] of names) expect(asText(properties(id)[key]), advice).toBe(name);
  const [sample] = JSON.parse(readFileSync("events/s3-upload.json", "utf8")).Records;
  expect([BUCKET, sample.s3.bucket.name], advice).toEqual([prefix, prefix]);
});

test.each([
  ["BucketName", ["Bucket", asText(properties("Bucket").BucketName)]],
  ["FailureQueueUrl", ["FailureQueue", "FailureQueue.QueueUrl"]],
  ["AlarmTopicArn", ["AlarmTopic", "AlarmTopic.TopicArn"]],
])("the output %s is one of %j", (name, values) => {
  expect(asText(Outputs[name].Value)).toBeOneOf(values);
});

test("the output SolveUrl is the URL of the route", () => {
  const url = asText(Outputs.SolveUrl.Value);
  const [, routePath] = properties("HttpApiRoutePostSolve").RouteKey.split(" ");
  expect(url.slice(-routePath.length)).toBe(routePath);
  // An owner may use a custom domain instead of the API's own endpoint.
  if (url.startsWith("https://")) return;
  expect(url).toBe(`HttpApi.ApiEndpoint${routePath}`);
  expect(properties("HttpApi").DisableExecuteApiEndpoint).toBeFalsy();
});

test("the route calls the http function", () => {
  const [, integration] = asText(properties("HttpApiRoutePostSolve").Target).split("/");
  expect(refersTo(properties(integration).IntegrationUri, "HttpLambdaFunction")).toBe(true);
});

test("the setting for routes without an authorizer is AWS_IAM, and NONE with auth=none", () => {
  const typeIn = ({ configuration }) => configuration.custom.defaultAuthorizationType;
  const advice =
    "To open a stage on purpose, set auth under params.STAGE, not under params.default";
  expect([typeIn(byDefault), typeIn(withParams)], advice).toEqual(["AWS_IAM", "NONE"]);
});

const { resources } = parse(read("serverless.yml"), { logLevel: "error" });

test.each(idsOfType("AWS::ApiGatewayV2::Route"))(
  "%s is closed, unless serverless.yml opens it on purpose",
  (id) => {
    const isOpened = resources.extensions?.[id]?.Properties?.AuthorizationType === "NONE";
    expect(properties(id).AuthorizationType).toMatch(isOpened ? "NONE" : /^(AWS_IAM|JWT|CUSTOM)$/);
  },
);

test("the route has a throttle, because a deployed API keeps its old one otherwise", () => {
  expect(properties("HttpApiStage").DefaultRouteSettings).toMatchObject({
    ThrottlingRateLimit: expect.anything(),
    ThrottlingBurstLimit: expect.anything(),
  });
});

test("a parameter never removes a property, because CloudFormation may keep its old value", () => {
  const withoutValues = (_, value) => (typeof value === "object" ? value : 0);
  // With a REST route, one logical id ends in the time of packaging.
  const outline = (stack) =>
    JSON.stringify(stack.Resources, withoutValues).replace(/(?<=ApiGatewayDeployment)\d+/g, "");
  expect(outline(withParams)).toBe(outline(byDefault));
});

test("the e-mail subscription exists only when an address is given", () => {
  const isSubscribed = ({ Conditions }) => {
    const [left, right] = Conditions[Resources.AlarmEmail.Condition]["Fn::Not"][0]["Fn::Equals"];
    return left !== right;
  };
  expect([isSubscribed(byDefault), isSubscribed(withParams)]).toEqual([false, true]);
  expect(withParams.Resources.AlarmEmail.Properties.Endpoint).toBe("ops@example.com");
});

describe("the roles of http and batch", () => {
  const ROLES = FUNCTIONS.map((id) => asText(properties(id).Role).replace(/\.Arn$/, ""));
  const [HTTP_ROLE, BATCH_ROLE] = ROLES;

  /** Returns the grants in the role's inline policies, and in each policy attached to it. */
  function grantsOf(role) {
    const attached = Object.values(Resources).filter(({ Properties }) =>
      refersTo(Properties?.Roles ?? Properties?.RoleName, role),
    );
    const documents = attached.map(({ Properties }) => Properties.PolicyDocument);
    return grantsIn([properties(role).Policies, documents]);
  }

  const S3_AND_SQS_GRANTS = [
    `${BATCH_ROLE} s3:getobject ${BUCKET_ARN}/in/*`,
    `${BATCH_ROLE} s3:getobject ${BUCKET_ARN}/out/*`,
    `${BATCH_ROLE} s3:putobject ${BUCKET_ARN}/out/*`,
    `${BATCH_ROLE} s3:listbucket ${BUCKET_ARN}`,
    `${BATCH_ROLE} sqs:sendmessage FailureQueue.Arn`,
  ];

  test("have exactly the listed S3 and SQS grants", () => {
    const found = ROLES.flatMap((role) =>
      grantsOf(role)
        .filter(({ action }) => /\b(s3|sqs):/.test(action))
        .map(({ action, resource }) => `${role} ${action} ${resource}`),
    );
    const advice =
      "Batch needs each listed grant. If you added another on purpose, copy its line from the " +
      "difference below into S3_AND_SQS_GRANTS, in test/integration/template.test.ts";
    expect(new Set(found), advice).toEqual(new Set(S3_AND_SQS_GRANTS));
  });

  test.each([
    ["HttpLogGroup", HTTP_ROLE],
    ["BatchLogGroup", BATCH_ROLE],
  ])("%s may be written by %s, and not by the other role", (logGroup, owner) => {
    for (const needed of ["logs:createlogstream", "logs:putlogevents"]) {
      const allows = ({ action, resource }) =>
        matches(action, needed) && matches(resource, `${logGroup}.Arn`);
      const allowedRoles = ROLES.filter((role) => grantsOf(role).some(allows));
      expect(allowedRoles, needed).toEqual([owner]);
    }
  });

  /** The actions for tracing, a VPC and metrics cannot be limited to a resource. */
  const NEEDS_EVERY_RESOURCE = /^(xray|ec2|cloudwatch):/;
  /**
   * Matches AWS's execution roles, such as AWSLambdaVPCAccessExecutionRole, and its X-Ray policy.
   * Those for S3 and SQS are excluded, because they would add grants that are not listed above.
   */
  const ALLOWED_POLICY = /aws:policy\/(?!.*(S3|SQS)).*(ExecutionRole|XRayDaemonWriteAccess)/;

  test.each(ROLES)("%s has no wildcard or broad managed policy", (role) => {
    for (const { action, resource } of grantsOf(role)) {
      expect(action).not.toContain("*");
      if (!NEEDS_EVERY_RESOURCE.test(action)) expect(resource, action).not.toBe("*");
    }
    for (const arn of properties(role).ManagedPolicyArns ?? []) {
      expect(asText(arn)).toMatch(ALLOWED_POLICY);
    }
  });

  test.each(ROLES)("%s can be assumed by Lambda", (role) => {
    const trustsLambda = ({ Effect, Action = [], Principal }) =>
      Effect === "Allow" &&
      matches(Action, "sts:AssumeRole") &&
      matches(Principal?.Service ?? [], "lambda.amazonaws.com");
    expect(statementsIn(properties(role).AssumeRolePolicyDocument).some(trustsLambda)).toBe(true);
  });

  test.each(ROLES)("%s cannot be assumed by everyone", (role) => {
    expect(JSON.stringify(properties(role).AssumeRolePolicyDocument)).not.toContain('"*"');
  });
});

describe("http and batch cannot be invoked by everyone", () => {
  const addedFunctions = idsOfType("AWS::Lambda::Function").filter((id) => !FUNCTIONS.includes(id));
  const isAddedFunction = (target) => addedFunctions.some((id) => refersTo(target, id));
  /** Matches "*", and a service such as "s3.amazonaws.com", which calls for any account. */
  const ANY_CALLER = /\*|\.amazon/;
  /** Matches "arn:aws:execute-api:*:*:*" and "arn:aws:s3:::*". */
  const ANY_ACCOUNT_ARN = /^arn(:[^:]*){3}::?\*/;

  test("through a Lambda permission, such as that of a function URL", () => {
    const open = idsOfType("AWS::Lambda::Permission").filter((id) => {
      const { FunctionName, Principal, PrincipalOrgID, SourceAccount, SourceArn } = properties(id);
      const hasOwnSource = SourceArn && !ANY_ACCOUNT_ARN.test(asText(SourceArn));
      const isLimited = hasOwnSource || SourceAccount || PrincipalOrgID;
      return !isAddedFunction(FunctionName) && ANY_CALLER.test(asText(Principal)) && !isLimited;
    });
    expect(open).toEqual([]);
  });

  test("through a REST route", () => {
    const open = idsOfType("AWS::ApiGateway::Method").filter((id) => {
      const { AuthorizationType = "NONE", ApiKeyRequired, Integration } = properties(id);
      const isOurs = FUNCTIONS.some((functionId) => refersTo(Integration?.Uri, functionId));
      return isOurs && AuthorizationType === "NONE" && !ApiKeyRequired;
    });
    expect(open).toEqual([]);
  });
});

test.each(FUNCTIONS)("%s runs on the Node version that the tests run on", (id) => {
  expect(properties(id).Runtime).toBe(`nodejs${/\d+/.exec(manifest.devDependencies.node)}.x`);
});

const zipOf = (id) =>
  readFileSync(path.join(byDefault.folder, path.posix.basename(properties(id).Code.S3Key)));

test.each(FUNCTIONS)("the archive of %s has its bundle, and no source or secrets", (id) => {
  const bundle = properties(id).Handler.replace(/handler$/, "cjs");
  const files = Object.keys(unzipSync(zipOf(id)));
  expect(files).toEqual(expect.arrayContaining([bundle, `${bundle}.map`]));
  expect(files.filter((file) => /^(lib\/|handlers\/|tools\/|\.env)/.test(file))).toEqual([]);
});

test("a stack trace in a packaged function's log names the function, and its .ts file and line", async () => {
  async function loggedStack(name, id, event, before) {
    // The endpoint refuses connections, which makes the batch function fail.
    const env = { ...aws.environment(UNUSED_ENDPOINT), ...properties(id).Environment.Variables };
    const { stderr } = await runArchive(zipOf(id), name, event, { before, env });
    return JSON.parse(stderr).stack.replaceAll("\\", "/");
  }
  const positionOf = (file, code) =>
    `${file}:${readFileSync(file, "utf8").split(code)[0].split("\n").length}:`;

  const breakSolver = `String.prototype.repeat = () => { throw new Error("broken") }`;
  const request = { body: SAMPLES[0].text };
  const http = await loggedStack("http", "HttpLambdaFunction", request, breakSolver);
  expect(http).toContain(positionOf("lib/solve/solve.ts", ".repeat("));
  expect(http).toMatch(/movesBetween .* solve .* answer /s);

  const batch = await loggedStack("batch", "BatchLambdaFunction", uploadEvent("in/a"));
  expect(batch).toContain(positionOf("handlers/batch/bucket.ts", "throw new S3"));
  expect(batch).toMatch(/Bucket\.newest .* bringUpToDate /s);
});

describe.each([
  ["HttpLambdaFunction", "| body |"],
  ["BatchLambdaFunction", "| file | status |"],
])("for the hardest measured inputs of %s", (id, heading) => {
  const [table] = readFileSync("docs/performance.md", "utf8").split(heading)[1].split("\n\n");
  const rows = [...table.matchAll(/\| ([\d.,]+) \| ([\d,]+) \|$/gm)];
  const toNumber = (text) => Number(text.replaceAll(",", ""));
  const maxSeconds = Math.max(...rows.map(([, seconds]) => toNumber(seconds)));
  const maxMegabytes = Math.max(...rows.map(([, , megabytes]) => toNumber(megabytes)));
  /** Some new accounts allow no more than this, so the manual tells their owners to use it. */
  const NEW_ACCOUNT_MEMORY = 512;

  test("the manual has a table of measurements", () => {
    expect(rows.length).toBeGreaterThan(3);
  });

  test("the timeout is six times the longest time", () => {
    expect(properties(id).Timeout).toBeGreaterThan(6 * maxSeconds);
  });

  test("the memory size is twice the highest peak, or the maximum of a new account", () => {
    const advice = `Set memorySize above ${2 * maxMegabytes}, or to ${NEW_ACCOUNT_MEMORY} in a new account`;
    const isEnough = (size) => size > 2 * maxMegabytes || size === NEW_ACCOUNT_MEMORY;
    expect(properties(id).MemorySize, advice).toSatisfy(isEnough);
  });

  test("the default memory size in the manual is twice the highest peak", () => {
    const [, size] = /arm64 with ([\d,]+) MB/.exec(readFileSync("docs/operating.md", "utf8"));
    expect(toNumber(size)).toBeGreaterThan(2 * maxMegabytes);
  });
});

test.each(FUNCTIONS)("%s logs JSON, so that its log has the released fields", (id) => {
  expect(properties(id).LoggingConfig.LogFormat).toBe("JSON");
});

test.each(["Bucket", "BucketTlsOnly"])("%s is kept if the stack is removed or changed", (id) => {
  expect(Resources[id].DeletionPolicy).toMatch(/^Retain/);
  expect(Resources[id].UpdateReplacePolicy).toBe("Retain");
});

test("users' data is encrypted and cannot be made public", () => {
  const { PublicAccessBlockConfiguration, BucketEncryption } = properties("Bucket");
  expect(Object.values(PublicAccessBlockConfiguration)).toEqual([true, true, true, true]);
  expect(JSON.stringify(BucketEncryption)).toContain("SSEAlgorithm");
  const { SqsManagedSseEnabled, KmsMasterKeyId } = properties("FailureQueue");
  expect(SqsManagedSseEnabled || KmsMasterKeyId).toBeTruthy();
});

test("the bucket's policy only denies", () => {
  const policies = idsOfType("AWS::S3::BucketPolicy")
    .map(properties)
    .filter(({ Bucket }) => refersTo(Bucket, "Bucket"));
  expect(new Set(statementsIn(policies).map(({ Effect }) => Effect))).toEqual(new Set(["Deny"]));
});

test.each([
  ["s3:ListBucket", BUCKET_ARN],
  ["s3:GetObject", `${BUCKET_ARN}/out/a`],
  ["s3:PutObject", `${BUCKET_ARN}/in/a`],
])("the bucket's policy denies %s to everyone without TLS", (action, arn) => {
  const forEveryone = properties("BucketTlsOnly").PolicyDocument.Statement.filter(
    ({ Principal, Action, Resource }) =>
      (Principal.AWS ?? Principal) === "*" && matches(Action, action) && matches(Resource, arn),
  );
  expect(forEveryone.map(({ Condition }) => Condition)).toContainEqual({
    Bool: { "aws:SecureTransport": "false" },
  });
});

test("every kind of upload of an input triggers the batch function, and an answer never does", () => {
  const { LambdaConfigurations } = properties("Bucket").NotificationConfiguration;
  const triggers = LambdaConfigurations.filter(
    (one) => asText(one.Function) === "BatchLambdaFunction.Arn",
  );
  expect(triggers).toHaveLength(1);
  const [trigger] = triggers;
  for (const kind of ["Put", "Post", "Copy", "CompleteMultipartUpload"]) {
    expect(matches(trigger.Event, `s3:ObjectCreated:${kind}`)).toBe(true);
  }
  const passesFilter = (key) =>
    trigger.Filter.S3Key.Rules.every(({ Name, Value }) =>
      Name === "prefix" ? key.startsWith(Value) : key.endsWith(Value),
    );
  for (const key of ["in/a", "in/b/c.TXT", "inbox/a", answerKeyOf("in/a")]) {
    expect(passesFilter(key), key).toBe(reasonToSkip(key) === undefined);
  }
});

test("S3 may invoke the batch function, from the moment that the bucket is created", () => {
  const { Principal, Action, FunctionName } = properties("BucketMayInvokeBatch");
  expect([Principal, Action]).toEqual(["s3.amazonaws.com", "lambda:InvokeFunction"]);
  expect(refersTo(FunctionName, "BatchLambdaFunction")).toBe(true);
  expect(Resources.Bucket.DependsOn).toContain("BucketMayInvokeBatch");
});

test("S3 and API Gateway may invoke a function only for this stack's bucket and API", () => {
  expect(asText(properties("HttpLambdaPermissionHttpApi").SourceArn)).toContain(":HttpApi/");
  const { SourceArn, SourceAccount } = properties("BucketMayInvokeBatch");
  // A bucket's ARN has no account in it.
  expect([asText(SourceArn), SourceAccount]).toEqual([BUCKET_ARN, { Ref: "AWS::AccountId" }]);
});

test("a failed event goes to the failure queue, from the first upload on", () => {
  const { Destination } = properties("BatchLambdaEvConf").DestinationConfig.OnFailure;
  expect(asText(Destination)).toBe("FailureQueue.Arn");
  expect(Resources.Bucket.DependsOn).toContain("BatchLambdaEvConf");
});

test.each([
  ["failed events", "FailureQueue.QueueName", "ApproximateNumberOfMessagesVisible"],
  ["5xx responses", ["HttpApi", "HttpApi.ApiId"], "5xx"],
])("%s raise an alarm on the topic that the e-mail subscribes to", (_, source, metric) => {
  const alarm = idsOfType("AWS::CloudWatch::Alarm")
    .map(properties)
    .find((one) => one.MetricName === metric && matches(source, asText(one.Dimensions[0].Value)));
  expect(alarm.ComparisonOperator).toMatch(/^GreaterThan/);
  expect(alarm.AlarmActions).toContainEqual(properties("AlarmEmail").TopicArn);
});
