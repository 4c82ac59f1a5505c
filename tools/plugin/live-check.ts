// Compares the template that is about to be sent with the live one. Parameters are not remembered,
// and a rollback restores old ones, so either could undo a setting that nobody asked to change.

import type { Params, Template } from "./framework/index.ts";
import { openRoutesOf } from "./routes.ts";

/** Throws if the deployment would remove the alarm address, unless the command asks for that. */
export function checkDeployment(live: Template, next: Template, typed: Params): void {
  const address = alarmAddressOf(live);
  if (!address || alarmAddressOf(next) || typed.alarmEmail === "") return;
  const keep = `deploy or package with --param alarmEmail=${address}`;
  throw new Error(`${lossOf(address)}: to keep it, ${keep}; to remove it, add --param alarmEmail=`);
}

/** Throws if the rollback would open a route or lose the alarm address, unless the command allows it. */
export function checkRollback(live: Template, next: Template, typed: Params): void {
  const [address, nextAddress] = [live, next].map(alarmAddressOf);
  // On a rollback, --param sets nothing. These values only permit the change.
  const permittingParams: Params = { auth: "none", alarmEmail: nextAddress };
  const deployInstead = "deploy that version's source instead";

  const opened = openRoutesOf(next).find((route) => !openRoutesOf(live).includes(route));
  if (opened && typed.auth !== permittingParams.auth) {
    const found = `That version opens ${opened} to everyone, so nothing was changed`;
    throw new Error(
      `${found}: to keep it closed, ${deployInstead}; to open it, add --param auth=none`,
    );
  }
  if (address && address !== nextAddress && typed.alarmEmail !== nextAddress) {
    const keep = `${deployInstead}, with --param alarmEmail=${address}`;
    const accept = `to roll back anyway, add --param alarmEmail=${nextAddress}`;
    throw new Error(`${lossOf(address)}: to keep it, ${keep}; ${accept}`);
  }
  for (const name of Object.keys(typed).filter((one) => typed[one] !== permittingParams[one])) {
    console.warn(
      `Warning: --param ${name} has no effect on rollback, which restores the old value.`,
    );
  }
}

function lossOf(address: string): string {
  return `The stage would lose its alarm address ${address}, so nothing was changed`;
}

/** Returns "" if there is none. */
function alarmAddressOf({ Resources }: Template): string {
  return Resources.AlarmEmail?.Properties.Endpoint ?? "";
}
