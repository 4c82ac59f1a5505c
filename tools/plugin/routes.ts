// The framework leaves a route open to everyone unless it names an authorizer.

import type { Definition, Template } from "./framework/index.ts";

/** Gives `type` to each route that has no authorization type of its own. */
export function authorizeRoutes({ Resources }: Template, type: string): void {
  for (const { Type, Properties } of Object.values(Resources)) {
    if (Type === "AWS::ApiGatewayV2::Route") Properties.AuthorizationType ??= type;
  }
}

/** Throws for a function URL, REST route or WebSocket without an authorizer, unless auth=none. */
export function checkOtherRoutes(functions: Record<string, Definition>, type: string): void {
  if (type === "NONE") return;
  // A WebSocket API has one authorizer, on $connect, for all of its routes.
  const hasWebSocketAuthorizer = Object.values(functions).some(({ events = [] }) =>
    events.some(({ websocket }) => websocket?.authorizer),
  );
  for (const [key, { url, events = [] }] of Object.entries(functions)) {
    const isOpen = {
      url: url && !url.authorizer,
      "http event": events.some(({ http }) => http && !http.authorizer),
      "websocket event": events.some(({ websocket }) => websocket) && !hasWebSocketAuthorizer,
    };
    for (const [kind, open] of Object.entries(isOpen)) {
      if (!open) continue;
      const found = `The ${kind} of the function ${key} would be open to everyone`;
      const advice = "give it an authorizer, or use an httpApi event";
      throw new Error(`${found}, because auth governs only httpApi routes: ${advice}.`);
    }
  }
}
