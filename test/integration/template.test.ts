import { cpSync, readFileSync, writeFileSync } from "node:fs";
import path from "node:path";
import { CompositeEngine, TemplateFile } from "@aws/cloudformation-validate";
import { afterAll, describe, expect, test } from "vitest";
import { localEnvironment } from "../../local/settings.ts";
import { namesOf } from "../../plugin/aws/invoke-function.ts";
import { node } from "../support/command.ts";
import { failWith, startProxy } from "../support/faulty-proxy.ts";
import { temporaryFolder } from "../support/folder.ts";

const folder = temporaryFolder(afterAll);
const aws = await startProxy();
aws.intercept = (_, response) => failWith(403, response);
afterAll(aws.stop);

const COMMAND = path.resolve("node_modules/serverless/bin/serverless.js");
const serverless = (args, cwd = ".") =>
  node([COMMAND, ...args], { cwd, env: localEnvironment(aws.url) });

async function pack(name, options = [], cwd = ".") {
  const into = path.join(folder, name);
  const result = await serverless(["package", "--package", into, ...options], cwd);
  const file = path.join(into, "cloudformation-template-update-stack.json");
  return {
    ...result,
    into,
    file,
    ...(result.status === 0 && JSON.parse(readFileSync(file, "utf8"))),
  };
}

const closed = await pack("closed");
const open = await pack("open", ["--param=auth=none", "--param=alarmEmail=ops@example.com"]);

const sub = (text) => ({ "Fn::Sub": text.replace(/<(\w+)>/g, (_, name) => `\${AWS::${name}}`) });
const arnOf = (name) => ({ "Fn::GetAtt": [name, "Arn"] });
const BUCKET_NAME = "one-nine-grid-dev-<AccountId>-<Region>";
const bucketArn = (rest = "") => sub(`arn:<Partition>:s3:::${BUCKET_NAME}${rest}`);

test("packaging calls no AWS service", () => {
  expect([closed.status, open.status, aws.requests]).toEqual([0, 0, []]);
});

test("the route needs IAM unless auth=none", () => {
  const route = ({ Resources }) => Resources.HttpApiRoutePostSolve.Properties;
  expect(route(closed)).toMatchObject({ RouteKey: "POST /solve", AuthorizationType: "AWS_IAM" });
  expect(route(open)).toMatchObject({ RouteKey: "POST /solve", AuthorizationType: "NONE" });
});

test("parameters change values and never drop a property, which CloudFormation may ignore", () => {
  const outline = ({ Resources }) =>
    JSON.stringify(Resources, (_, value) => (typeof value === "object" ? value : 0));
  expect(outline(open)).toBe(outline(closed));
});

test.each([
  ["package --stage Prod", '"Prod" cannot be part of a bucket name'],
  [`deploy --stage ${"a".repeat(27)}`, "at most 26 in us-east-1"],
  [`deploy -s ${"a".repeat(22)} -r ap-southeast-2`, "at most 21 in ap-southeast-2"],
  ["package --param alarmemail=ops@example.com", 'Unknown --param "alarmemail"'],
  ["deploy --param auth=none --param Auth=iam", "the parameters are auth and alarmEmail"],
  ["deploy --param auth=IAM", "AuthorizationType"],
])("%s stops before any AWS call", async (command, words) => {
  const { status, stdout, stderr } = await serverless(command.split(" "));
  expect(stdout + stderr).toContain(words);
  expect([status, aws.requests]).toEqual([1, []]);
});

test("the longest stage that fits a bucket name packages", async () => {
  expect((await pack("longest", ["--stage", "a".repeat(26)])).status).toBe(0);
});

test("the manual's lines for a browser origin and for batch concurrency package", async () => {
  const [cors, concurrency] = readFileSync("docs/operating.md", "utf8").match(/(?<=```yaml\n).*/g);
  const copy = temporaryFolder();
  cpSync("dist", path.join(copy, "dist"), { recursive: true });
  const edited = readFileSync("serverless.yml", "utf8")
    .replace(/^plugins:\n( .*\n)+/m, "")
    .replace("\nprovider:\n", `$&  ${cors}\n`)
    .replace("\n  batch:\n", `$&    ${concurrency}\n`);
  writeFileSync(path.join(copy, "serverless.yml"), edited);
  const { Resources } = await pack("edited", [], copy);
  expect(Resources.HttpApi.Properties.CorsConfiguration).toMatchObject({
    AllowOrigins: ["https://example.com"],
    AllowMethods: expect.arrayContaining(["POST"]),
  });
  expect(Resources.BatchLambdaFunction.Properties.ReservedConcurrentExecutions).toBe(50);
});

test("the e-mail subscription exists only when an address is given", () => {
  const address = ({ Conditions }) => Conditions.HasAlarmEmail["Fn::Not"][0]["Fn::Equals"];
  expect([address(closed), address(open)]).toEqual([
    ["", ""],
    ["ops@example.com", ""],
  ]);
  expect(open.Resources.AlarmEmail).toMatchObject({
    Condition: "HasAlarmEmail",
    Properties: { Endpoint: "ops@example.com" },
  });
});

describe.each([
  ["closed", closed],
  ["open", open],
])("the %s stack", (_, { file, into, Resources, Outputs }) => {
  const properties = (name) => Resources[name].Properties;

  test("is valid CloudFormation", () => {
    const { diagnostics } = new CompositeEngine().validateTemplate(new TemplateFile(file));
    // The framework's own DependsOn, a condition settled while packaging, the bucket's ARN as text.
    const intended = ["W3005", "W8003", "W9002"];
    expect(
      diagnostics.filter(
        ({ severity, ruleId }) => severity !== "INFO" && !intended.includes(ruleId),
      ),
    ).toEqual([]);
  });

  test.each(["Http", "Batch"])(
    "runs %s from one bundle, under its own role, with JSON logs",
    (name) => {
      expect(properties(`${name}LambdaFunction`)).toMatchObject({
        Runtime: "nodejs24.x",
        Architectures: ["arm64"],
        MemorySize: 1_769,
        Timeout: name === "Http" ? 10 : 120,
        Role: arnOf(`${name}Role`),
        LoggingConfig: { LogFormat: "JSON" },
      });
      expect(properties(`${name}LogGroup`).RetentionInDays).toBe(30);
      const zip = readFileSync(path.join(into, `${name.toLowerCase()}.zip`));
      const entries = zip.readUInt16LE(zip.lastIndexOf("PK\x05\x06") + 10);
      expect([entries, zip.includes(`dist/${name.toLowerCase()}.cjs`)]).toEqual([1, true]);
    },
  );

  test("grants each role only what it uses", () => {
    const allow = (Action, Resource) => ({ Effect: "Allow", Action, Resource });
    const logs = (name) => allow(["logs:CreateLogStream", "logs:PutLogEvents"], arnOf(name));
    const roles = Object.entries(Resources).filter(([, { Type }]) => Type === "AWS::IAM::Role");
    const grants = roles.map(([name, { Properties }]) => {
      expect(Properties).not.toHaveProperty("ManagedPolicyArns");
      return [name, Properties.Policies.flatMap((policy) => policy.PolicyDocument.Statement)];
    });
    expect(Object.fromEntries(grants)).toEqual({
      HttpRole: [logs("HttpLogGroup")],
      BatchRole: [
        logs("BatchLogGroup"),
        allow("s3:GetObject", bucketArn("/in/*")),
        allow("s3:PutObject", bucketArn("/out/*")),
        allow("s3:ListBucket", bucketArn()),
        allow("sqs:SendMessage", arnOf("FailureQueue")),
      ],
    });
  });

  test("keeps the ids and the properties whose change would replace the bucket, queue or API", () => {
    expect(Resources).toMatchObject({
      Bucket: { Type: "AWS::S3::Bucket", Properties: { BucketName: sub(BUCKET_NAME) } },
      FailureQueue: {
        Type: "AWS::SQS::Queue",
        Properties: { QueueName: "one-nine-grid-dev-failures" },
      },
      HttpApi: { Type: "AWS::ApiGatewayV2::Api", Properties: { ProtocolType: "HTTP" } },
      HttpApiStage: { Properties: { ApiId: { Ref: "HttpApi" }, StageName: "$default" } },
    });
  });

  test("throttles the route", () => {
    expect(properties("HttpApiStage").DefaultRouteSettings).toEqual({
      ThrottlingRateLimit: 50,
      ThrottlingBurstLimit: 100,
    });
  });

  test("keeps the bucket private, encrypted and TLS-only, after removal too", () => {
    for (const name of ["Bucket", "BucketTlsOnly"]) {
      expect(Resources[name]).toMatchObject({
        DeletionPolicy: "RetainExceptOnCreate",
        UpdateReplacePolicy: "Retain",
      });
    }
    const bucket = properties("Bucket");
    expect(Object.values(bucket.PublicAccessBlockConfiguration)).toEqual([true, true, true, true]);
    expect(JSON.stringify(bucket.BucketEncryption)).toContain('"SSEAlgorithm":"AES256"');
    expect(properties("BucketTlsOnly").PolicyDocument.Statement).toEqual([
      {
        Effect: "Deny",
        Principal: "*",
        Action: "s3:*",
        Resource: [bucketArn(), bucketArn("/*")],
        Condition: { Bool: { "aws:SecureTransport": "false" } },
      },
    ]);
  });

  test("triggers the batch function on every upload to in/, from this account's bucket alone", () => {
    expect(properties("Bucket").NotificationConfiguration.LambdaConfigurations).toEqual([
      {
        Event: "s3:ObjectCreated:*",
        Filter: { S3Key: { Rules: [{ Name: "prefix", Value: "in/" }] } },
        Function: arnOf("BatchLambdaFunction"),
      },
    ]);
    expect(properties("BucketMayInvokeBatch")).toMatchObject({
      SourceArn: bucketArn(),
      SourceAccount: { Ref: "AWS::AccountId" },
    });
  });

  test("keeps failed events for 14 days, encrypted, where replay looks for them", () => {
    const { batchFunction, failureQueue } = namesOf("dev");
    expect(properties("BatchLambdaFunction").FunctionName).toBe(batchFunction);
    expect(properties("BatchLambdaEvConf").DestinationConfig.OnFailure.Destination).toEqual(
      arnOf("FailureQueue"),
    );
    expect(properties("FailureQueue")).toEqual({
      QueueName: failureQueue,
      MessageRetentionPeriod: 14 * 24 * 3_600,
      SqsManagedSseEnabled: true,
    });
  });

  test.each([
    ["FailureQueueAlarm", "ApproximateNumberOfMessagesVisible", "QueueName"],
    ["HttpErrorAlarm", "5xx", "ApiId"],
  ])("has %s", (name, MetricName, Name) => {
    const action = {
      Threshold: 0,
      ComparisonOperator: "GreaterThanThreshold",
      AlarmActions: [{ Ref: "AlarmTopic" }],
    };
    expect(properties(name)).toMatchObject({ MetricName, Dimensions: [{ Name }], ...action });
  });

  test("gives the URL, the bucket and the failure queue as outputs", () => {
    expect(Object.keys(Outputs)).toEqual(
      expect.arrayContaining(["SolveUrl", "BucketName", "FailureQueueUrl"]),
    );
  });
});
