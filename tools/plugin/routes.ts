// The framework leaves a route open to everyone unless it names an authorizer.

import type { Definition, Template } from "./framework/index.ts";

/** Gives `type` to each route that has no authorization type of its own. */
export function authorizeRoutes(template: Template, type: string): void {
  for (const [, { Properties }] of routesOf(template)) Properties.AuthorizationType ??= type;
}

/** `authorizeRoutes` runs in an internal hook. This throws if the framework has not called it. */
export function checkRoutesAuthorized(template: Template): void {
  for (const [id, { Properties }] of routesOf(template)) {
    if (Properties.AuthorizationType) continue;
    const found = `The route ${id} has no AuthorizationType, and would be open to everyone`;
    throw new Error(`${found}: run npm ci, to get the framework version that the plugin needs.`);
  }
}

/** For example "POST /solve". */
export function openRoutesOf(template: Template): string[] {
  return routesOf(template)
    .filter(([, { Properties }]) => (Properties.AuthorizationType ?? "NONE") === "NONE")
    .map(([id, { Properties }]) => Properties.RouteKey ?? id);
}

function routesOf({ Resources }: Template): [string, Template["Resources"][string]][] {
  return Object.entries(Resources).filter(([, { Type }]) => Type === "AWS::ApiGatewayV2::Route");
}

/** Warns of each function URL, REST route or WebSocket without an authorizer, unless auth=none. */
export function warnOfOpenRoutes(functions: Record<string, Definition>, type: string): void {
  if (type === "NONE") return;
  // A WebSocket API has one authorizer, on $connect, for all of its routes.
  const hasWebSocketAuthorizer = Object.values(functions).some(({ events = [] }) =>
    events.some(({ websocket }) => websocket?.authorizer),
  );
  const open = Object.entries(functions).flatMap(([key, { url, events = [] }]) => {
    const kinds = {
      url: url && !url.authorizer,
      // A private route needs an API key.
      "http event": events.some(({ http }) => http && !http.authorizer && !http.private),
      "websocket event": events.some(({ websocket }) => websocket) && !hasWebSocketAuthorizer,
    };
    return Object.entries(kinds).flatMap(([kind, isOpen]) =>
      isOpen ? `the ${kind} of ${key}` : [],
    );
  });
  if (open.length === 0) return;
  const reason = "auth governs only httpApi routes, so without an authorizer anyone can call";
  console.warn(`Warning: ${reason} ${open.join(" and ")}.`);
}
