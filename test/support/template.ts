// Helpers that read the values in a CloudFormation template.

/**
 * Writes a Ref as "Bucket" and a GetAtt as "Bucket.Arn", also inside a Sub or a Join.
 * The text has no `${...}` or quotes, so it passes the lint if an owner copies it into a test.
 */
export function asText(value) {
  if (typeof value === "string") return substitute(value);
  if (value.Ref) return value.Ref.replace("AWS::", "");
  // A GetAtt is either ["Id", "Arn"] or "Id.Arn".
  if (value["Fn::GetAtt"]) return [value["Fn::GetAtt"]].flat().join(".");
  if (value["Fn::Sub"]) return substitute(...[value["Fn::Sub"]].flat());
  const [separator, parts] = value["Fn::Join"] ?? [];
  if (Array.isArray(parts)) return parts.map(asText).join(separator);
  return substitute(JSON.stringify(value).replaceAll('"', ""));
}

const substitute = (text, variables = {}) =>
  text.replace(/\$\{(.+?)\}/g, (_, name) => asText(variables[name] ?? { Ref: name }));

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
