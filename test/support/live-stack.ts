import { isDeepStrictEqual } from "node:util";
import { BUCKET } from "../../tools/local/settings.ts";

const STACK_EVENT = {
  ResourceType: "AWS::CloudFormation::Stack",
  StackName: "stack",
  LogicalResourceId: "stack",
};

/**
 * What a deployed stack remembers: its `template`, and each function's code in `zips`. As in
 * CloudFormation, an equal template is no change, and a function gets new code only if the
 * template names another zip. `actions` are for the mock of AWS.
 */
export function createLiveStack(s3) {
  const download = async (Key) =>
    Buffer.from(await (await s3.getObject({ Bucket: BUCKET, Key })).Body.transformToByteArray());
  const functionsOf = (template) =>
    Object.entries(template?.Resources ?? {}).filter(
      ([, { Type }]) => Type === "AWS::Lambda::Function",
    );
  let proposed = {};

  const stack = {
    template: undefined,
    zips: new Map(),
    /** The keys of the zips that the live template names. */
    zipKeys: () => functionsOf(stack.template).map(([, { Properties }]) => Properties.Code.S3Key),
    authorization: () =>
      stack.template.Resources.HttpApiRoutePostSolve.Properties.AuthorizationType,
    alarmAddress: () => stack.template.Resources.AlarmEmail.Properties.Endpoint,
    /** The timestamp that `rollback` takes. */
    timestamp: () => /\/(\d+)-/.exec(stack.zipKeys()[0])[1],
    actions: {
      async CreateChangeSet(parameters) {
        // A first deployment starts with a small template, which it sends in the call.
        const key = parameters.get("TemplateURL")?.split(`${BUCKET}/`)[1];
        proposed = JSON.parse(key ? await download(key) : parameters.get("TemplateBody"));
      },
      GetTemplate: () => ({
        TemplateBody:
          JSON.stringify(stack.template)?.replace(/[<&]/g, (one) => `&#${one.charCodeAt(0)};`) ??
          "",
      }),
      DescribeChangeSet: () =>
        isDeepStrictEqual(proposed, stack.template)
          ? { Status: "FAILED", StatusReason: "The submitted information didn't contain changes." }
          : { Status: "CREATE_COMPLETE" },
      async ExecuteChangeSet() {
        for (const [id, { Properties }] of functionsOf(proposed)) {
          const { FunctionName, Code } = Properties;
          if (isDeepStrictEqual(Code, stack.template?.Resources[id]?.Properties.Code)) continue;
          stack.zips.set(FunctionName, await download(Code.S3Key));
        }
        stack.template = proposed;
      },
      DescribeStackEvents: () => ({
        StackEvents: ["UPDATE_COMPLETE", "UPDATE_IN_PROGRESS"].map((ResourceStatus) => ({
          ...STACK_EVENT,
          EventId: ResourceStatus,
          ResourceStatus,
        })),
      }),
      ListStackResources: () => ({ StackResourceSummaries: [] }),
    },
  };
  return stack;
}
