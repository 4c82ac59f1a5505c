import { mkdtempSync, readFileSync } from "node:fs";
import path from "node:path";
import { CompositeEngine, TemplateFile } from "@aws/cloudformation-validate";
import { unzipSync } from "fflate";
import { afterAll, expect, test } from "vitest";
import { parse } from "yaml";
import { answerKeyOf, reasonToSkip } from "../../handlers/batch/keys.ts";
import manifest from "../../package.json" with { type: "json" };
import { BUCKET, UNUSED_ENDPOINT } from "../../tools/local/settings.ts";
import { SAMPLES } from "../../tools/operate/smoke/samples.ts";
import { runArchive } from "../support/archive.ts";
import { serverless } from "../support/command.ts";
import { temporaryFolder } from "../support/folder.ts";
import { ACCOUNT, stackOf, startMockAws } from "../support/mock-aws.ts";
import { copyProject } from "../support/project.ts";
import { uploadEvent } from "../support/s3-event.ts";

const aws = await startMockAws({ region: "us-east-1" });
afterAll(aws.stop);
const packages = temporaryFolder(afterAll);
const unedited = copyProject({ whenDone: afterAll });

async function packageStack(options = [], { cwd } = unedited) {
  const folder = mkdtempSync(path.join(packages, "stack-"));
  const args = ["package", "--package", folder, ...options];
  const { status, stdout } = await serverless(args, { cwd, env: aws.environment() });
  expect(status, stdout).toBe(0);
  const file = path.join(folder, "cloudformation-template-update-stack.json");
  return { folder, file, ...JSON.parse(readFileSync(file, "utf8")) };
}

const byDefault = await packageStack([], copyProject({ withBatch: true, whenDone: afterAll }));
const withParams = await packageStack(["--param=auth=none", "--param=alarmEmail=ops@example.com"]);
const { Resources, Outputs } = byDefault;

const properties = (id) => Resources[id].Properties;
const idsOfType = (type) => Object.keys(Resources).filter((id) => Resources[id].Type === type);
const FUNCTIONS = idsOfType("AWS::Lambda::Function");

/** Writes an intrinsic function as text: a Sub as its template, a Ref or GetAtt as the logical id. */
const asText = (value) =>
  (value["Fn::Sub"] ?? value["Fn::GetAtt"]?.[0] ?? value.Ref ?? value).replace(
    /\$\{AWS::(\w+)\}/g,
    "$1",
  );
const BUCKET_NAME = `${stackOf("dev")}-AccountId-Region`;
const BUCKET_ARN = `arn:Partition:s3:::${BUCKET_NAME}`;

const matches = (patterns, text) =>
  [patterns].flat().some((pattern) => {
    const source = RegExp.escape(asText(pattern)).replaceAll("\\*", ".*");
    return new RegExp(`^${source}$`).test(text);
  });
const statementsOf = (functionId) =>
  properties(asText(properties(functionId).Role)).Policies.flatMap(
    ({ PolicyDocument }) => PolicyDocument.Statement,
  );
/** The functions whose role allows the action on the resource. */
const whoMay = (action, resource) =>
  FUNCTIONS.filter((id) =>
    statementsOf(id).some(
      ({ Effect, Action, Resource }) =>
        Effect === "Allow" && matches(Action, action) && matches(Resource, resource),
    ),
  ).map((id) => id.replace("LambdaFunction", ""));

test("packaging calls no AWS service", () => {
  expect(aws.calls).toEqual([]);
});

const validator = new CompositeEngine();

test.each([
  ["by default", byDefault],
  ["with parameters", withParams],
])("the template is valid CloudFormation %s", (_, { file }) => {
  const { diagnostics } = validator.validateTemplate(new TemplateFile(file));
  // The framework's own DependsOn, a condition that is constant, and the bucket's ARN as text.
  const intended = ["W3005", "W8003", "W9002"];
  expect(
    diagnostics.filter(({ severity, ruleId }) => severity !== "INFO" && !intended.includes(ruleId)),
  ).toEqual([]);
});

test("the longest stage that fits a bucket name can be packaged", async () => {
  const longest = 63 - `${stackOf("")}-${ACCOUNT}-us-east-1`.length;
  const stack = await packageStack(["--stage", "a".repeat(longest)]);
  const name = asText(stack.Resources.Bucket.Properties.BucketName);
  expect(name.replace("AccountId-Region", "123456789012-us-east-1")).toHaveLength(63);
});

test("the released names have not changed", () => {
  // No other test spells out the service's name.
  const released = "one-nine-grid";
  const advice =
    "A new name replaces the resource, and its data is left behind. If you renamed the service " +
    "on purpose, change `released` in this test, and the bucket in events/s3-upload.json";
  const names = Object.entries(Resources).flatMap(([id, { Properties = {} }]) => {
    const { BucketName, QueueName, FunctionName, LogGroupName, StageName, ProtocolType } =
      Properties;
    const name =
      BucketName ?? QueueName ?? FunctionName ?? LogGroupName ?? StageName ?? ProtocolType;
    return name ? [[id, asText(name)]] : [];
  });
  expect(Object.fromEntries(names), advice).toMatchObject({
    Bucket: `${released}-dev-AccountId-Region`,
    FailureQueue: `${released}-dev-failures`,
    HttpLambdaFunction: `${released}-dev-http`,
    BatchLambdaFunction: `${released}-dev-batch`,
    HttpLogGroup: `/aws/lambda/${released}-dev-http`,
    BatchLogGroup: `/aws/lambda/${released}-dev-batch`,
    HttpApi: "HTTP",
    HttpApiStage: "$default",
  });
  const [sample] = JSON.parse(readFileSync("events/s3-upload.json", "utf8")).Records;
  expect([BUCKET, sample.s3.bucket.name], advice).toEqual(Array(2).fill(`${released}-local`));
});

test("POST /solve needs IAM unless auth=none", () => {
  const typeIn = (stack) => stack.Resources.HttpApiRoutePostSolve.Properties.AuthorizationType;
  expect([typeIn(byDefault), typeIn(withParams)]).toEqual(["AWS_IAM", "NONE"]);
});

test.each(idsOfType("AWS::ApiGatewayV2::Route"))(
  "%s is closed, unless serverless.yml opens it on purpose",
  (id) => {
    const { resources } = parse(unedited.read("serverless.yml"), { logLevel: "error" });
    const isOpened = resources.extensions[id]?.Properties?.AuthorizationType === "NONE";
    expect(properties(id).AuthorizationType).toMatch(isOpened ? "NONE" : /^(AWS_IAM|JWT|CUSTOM)$/);
  },
);

test("a parameter never removes a property, because CloudFormation may keep its old value", () => {
  const outline = (stack) =>
    JSON.stringify(stack.Resources, (_, value) => (typeof value === "object" ? value : 0));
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

test.each([
  ["no role may write under in/", "s3:PutObject", `${BUCKET_ARN}/in/a`, []],
  ["no role may delete an input", "s3:DeleteObject", `${BUCKET_ARN}/in/a`, []],
  ["no role may read an answer", "s3:GetObject", `${BUCKET_ARN}/out/a`, []],
  ["only batch may read an input", "s3:GetObject", `${BUCKET_ARN}/in/a`, ["Batch"]],
  [
    "only batch may write an answer",
    "s3:PutObject",
    `${BUCKET_ARN}/${answerKeyOf("in/a")}`,
    ["Batch"],
  ],
  ["batch may list, so a missing key is a 404", "s3:ListBucket", BUCKET_ARN, ["Batch"]],
  ["only batch may record a failure", "sqs:SendMessage", "FailureQueue", ["Batch"]],
  ["only http may write its log", "logs:PutLogEvents", "HttpLogGroup", ["Http"]],
  ["only batch may write its log", "logs:PutLogEvents", "BatchLogGroup", ["Batch"]],
])("%s", (_, action, resource, allowed) => {
  expect(whoMay(action, resource)).toEqual(allowed);
});

test("no role has a managed policy, and neither function has an unused action or an outside resource", () => {
  const used =
    /^(logs:(CreateLogStream|PutLogEvents)|s3:((Get|Put)Object|ListBucket)|sqs:SendMessage)$/;
  for (const id of idsOfType("AWS::IAM::Role")) {
    expect(properties(id)).not.toHaveProperty("ManagedPolicyArns");
  }
  // A function that is added may use other actions.
  const statements = ["HttpLambdaFunction", "BatchLambdaFunction"].flatMap(statementsOf);
  for (const { Action, Resource } of statements) {
    for (const action of [Action].flat()) expect(action).toMatch(used);
    expect([BUCKET_ARN, ...Object.keys(Resources)]).toContain(asText(Resource).split("/")[0]);
  }
});

test.each(FUNCTIONS)("%s runs on the Node version that the tests run on", (id) => {
  expect(properties(id).Runtime).toBe(`nodejs${/\d+/.exec(manifest.devDependencies.node)}.x`);
});

const zipOf = (id) =>
  readFileSync(path.join(byDefault.folder, path.posix.basename(properties(id).Code.S3Key)));

// A function that is added may bring other files.
test.each(["HttpLambdaFunction", "BatchLambdaFunction"])(
  "the archive of %s holds its handler and source map, and no more",
  (id) => {
    const bundle = properties(id).Handler.replace(/handler$/, "cjs");
    expect(Object.keys(unzipSync(zipOf(id)))).toEqual([bundle, `${bundle}.map`]);
  },
);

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

test.each([
  ["HttpLambdaFunction", "| body |"],
  ["BatchLambdaFunction", "| file | status |"],
])(
  "%s has twice the memory and six times the time of its hardest measured input",
  (id, heading) => {
    const [table] = readFileSync("docs/performance.md", "utf8").split(heading)[1].split("\n\n");
    const measured = [...table.matchAll(/\| ([\d.]+) \| (\d+) \|$/gm)];
    expect(measured.length).toBeGreaterThan(3);
    for (const [, seconds, megabytes] of measured) {
      expect(properties(id).Timeout).toBeGreaterThan(6 * seconds);
      expect(properties(id).MemorySize).toBeGreaterThan(2 * megabytes);
    }
  },
);

test("every function logs JSON, which the manual's query needs, and every log expires", () => {
  for (const id of FUNCTIONS) expect(properties(id).LoggingConfig.LogFormat).toBe("JSON");
  for (const id of idsOfType("AWS::Logs::LogGroup")) {
    expect(properties(id).RetentionInDays).toBeGreaterThan(0);
  }
});

test("the route is throttled as the manual says", () => {
  const { ThrottlingRateLimit, ThrottlingBurstLimit } =
    properties("HttpApiStage").DefaultRouteSettings;
  expect(readFileSync("docs/operating.md", "utf8")).toContain(
    `${ThrottlingRateLimit} requests a second, in bursts of ${ThrottlingBurstLimit}`,
  );
});

test("removing the stack keeps the bucket and its policy, and nothing else", () => {
  const kept = (policy, value) =>
    Object.keys(Resources).filter((id) => Resources[id][policy] === value);
  expect(kept("DeletionPolicy", "RetainExceptOnCreate")).toEqual(["Bucket", "BucketTlsOnly"]);
  expect(kept("UpdateReplacePolicy", "Retain")).toEqual(["Bucket", "BucketTlsOnly"]);
});

test("users' data is encrypted and cannot be made public", () => {
  const { PublicAccessBlockConfiguration, BucketEncryption } = properties("Bucket");
  expect(Object.values(PublicAccessBlockConfiguration)).toEqual([true, true, true, true]);
  expect(JSON.stringify(BucketEncryption)).toContain('"SSEAlgorithm":"AES256"');
  expect(properties("FailureQueue").SqsManagedSseEnabled).toBe(true);
});

test.each([
  ["s3:ListBucket", BUCKET_ARN],
  ["s3:GetObject", `${BUCKET_ARN}/out/a`],
  ["s3:PutObject", `${BUCKET_ARN}/in/a`],
])("the bucket's policy only denies, and denies %s to everyone without TLS", (action, resource) => {
  const { Statement } = properties("BucketTlsOnly").PolicyDocument;
  expect(Statement.filter(({ Effect }) => Effect !== "Deny")).toEqual([]);
  expect(
    Statement.filter(
      ({ Action, Resource }) => matches(Action, action) && matches(Resource, resource),
    ),
  ).toMatchObject([{ Principal: "*", Condition: { Bool: { "aws:SecureTransport": "false" } } }]);
});

test("every kind of upload of an input triggers the batch function, and an answer never does", () => {
  const [trigger, ...others] = properties("Bucket").NotificationConfiguration.LambdaConfigurations;
  expect([asText(trigger.Function), others]).toEqual(["BatchLambdaFunction", []]);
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

test("only this stack's own bucket and API may invoke a function", () => {
  for (const id of idsOfType("AWS::Lambda::Permission")) {
    expect(JSON.stringify(properties(id).SourceArn)).toMatch(
      RegExp(`"HttpApi"|s3:::${stackOf("dev")}-`),
    );
  }
  // A bucket's ARN has no account in it.
  expect(properties("BucketMayInvokeBatch").SourceAccount).toEqual({ Ref: "AWS::AccountId" });
});

test("a failed event is retried twice, and then queued for as long as SQS allows", () => {
  expect(properties("BatchLambdaEvConf").MaximumRetryAttempts).toBe(2);
  const queue = asText(properties("BatchLambdaEvConf").DestinationConfig.OnFailure.Destination);
  expect(queue).toBe("FailureQueue");
  expect(properties(queue).MessageRetentionPeriod).toBe(14 * 24 * 3_600);
  expect(Resources.Bucket.DependsOn).toContain("BatchLambdaEvConf");
});

test.each([
  ["failed event", "FailureQueue", "ApproximateNumberOfMessagesVisible"],
  ["5xx response", "HttpApi", "5xx"],
])(
  "a single %s raises an alarm on the topic that the e-mail subscribes to",
  (_, source, metric) => {
    const alarm = idsOfType("AWS::CloudWatch::Alarm")
      .map(properties)
      .find(
        ({ MetricName, Dimensions }) =>
          MetricName === metric && asText(Dimensions[0].Value) === source,
      );
    expect(alarm).toMatchObject({
      ComparisonOperator: "GreaterThanThreshold",
      Threshold: 0,
      EvaluationPeriods: 1,
      AlarmActions: [properties("AlarmEmail").TopicArn],
    });
  },
);

test("the stack has every output that the manual names", () => {
  const named = readFileSync("docs/operating.md", "utf8").match(
    /(?<=`)[A-Z]\w+(Url|Name|Arn)(?=`)/g,
  );
  expect(named).toContain("SolveUrl");
  expect(Object.keys(Outputs)).toEqual(expect.arrayContaining(named));
});

test("the manual's settings for a browser origin and for batch concurrency can be packaged", async () => {
  const [cors, concurrency] = readFileSync("docs/operating.md", "utf8").match(/(?<=```yaml\n).*/g);
  const project = copyProject();
  project.edit("serverless.yml", "\nprovider:\n", `$&  ${cors}\n`);
  project.edit("serverless.yml", "\n  batch:\n", `$&    ${concurrency}\n`);
  const edited = (await packageStack([], project)).Resources;
  expect(edited.HttpApi.Properties.CorsConfiguration).toMatchObject({
    AllowOrigins: ["https://example.com"],
    AllowMethods: expect.arrayContaining(["POST"]),
  });
  expect(edited.BatchLambdaFunction.Properties.ReservedConcurrentExecutions).toBe(50);
});
