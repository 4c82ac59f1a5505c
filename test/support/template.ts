// Helpers that read the values in a CloudFormation template.

/** Writes an intrinsic function as text: a Sub as its template, a Ref or GetAtt as the logical id. */
export function asText(value) {
  // A GetAtt is either ["Id", "Arn"] or "Id.Arn".
  const idInGetAtt = [value["Fn::GetAtt"]].flat()[0]?.split(".")[0];
  const text = value["Fn::Sub"] ?? idInGetAtt ?? value.Ref ?? value;
  return typeof text === "string" ? text.replace(/\$\{AWS::(\w+)\}/g, "$1") : JSON.stringify(text);
}

/** True if one of the patterns, in which `*` stands for any text, matches all of `text`. */
export const matches = (patterns, text) =>
  [patterns].flat().some((pattern) => {
    const source = RegExp.escape(asText(pattern)).replaceAll("\\*", ".*");
    return new RegExp(`^${source}$`).test(text);
  });

/** Every policy statement in `value`, at any depth, so also those inside an Fn::If. */
export function statementsIn(value) {
  if (typeof value !== "object" || value === null) return [];
  return value.Effect ? [value] : Object.values(value).flatMap(statementsIn);
}

/**
 * One entry for each action and resource that a statement in `policies` allows. NotAction and
 * NotResource count as "*". Actions are in lower case, because IAM ignores their case.
 */
export const grantsIn = (policies) =>
  statementsIn(policies)
    .filter(({ Effect }) => Effect !== "Deny")
    .flatMap(({ Action = "*", Resource = "*" }) =>
      textsOf(Action).flatMap((action) =>
        textsOf(Resource).map((resource) => ({ action: action.toLowerCase(), resource })),
      ),
    );

const textsOf = (oneOrMany) => [oneOrMany].flat().map(asText);
