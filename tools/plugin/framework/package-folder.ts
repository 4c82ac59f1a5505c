// A package is the folder that `package` writes and `deploy --package` sends: a template, the zips,
// and a state file that describes them.

import { copyFileSync, existsSync, realpathSync } from "node:fs";
import path from "node:path";
import type { Packaging, Params, Serverless, Service, State } from "./internals.ts";

/** The framework builds every package here, and copies a package back here to deploy it. */
export const WORK_FOLDER = ".serverless";
const STATE_FILE = "serverless-state.json";

export interface Package {
  readonly stage: string;
  readonly region: string;
  readonly stackName: string;
  readonly params: Params;
}

export function readPackage(serverless: Serverless, folder: string): Package {
  const state = readState(serverless, folder);
  const { service: name, provider, packagedParams: params } = state.service;
  if (!params) throw incompleteError("record of its parameters");
  // Only this path has the stage: "serverless/SERVICE/STAGE/TIME".
  const [stage] = state.package.artifactDirectoryName.split("/").slice(-2);
  const { region, stackName = `${name}-${stage}` } = provider;
  return { stage, region, stackName, params };
}

/**
 * The framework treats a path as the work folder only if its text ends in ".serverless". That is
 * wrong for ".serverless/", which it then deletes, and for "job/.serverless", which it ignores.
 * This returns ".serverless" for the work folder, and a path with a final slash for any other.
 */
export function unambiguousPath(folder: string): string {
  const [given, work] = [folder, WORK_FOLDER].map((one) => path.join(realPathOf(one), path.sep));
  if (given === work) return WORK_FOLDER;
  if (!given.startsWith(work) && !work.startsWith(given)) return path.join(folder, path.sep);
  const found = `The package folder ${JSON.stringify(folder)} contains ${WORK_FOLDER}/ or is inside it`;
  throw new Error(`${found}, so nothing was run: give the package a folder of its own.`);
}

/** Adds the zips that serverless.yml names with `artifact`, which the framework leaves out. */
export function addPrebuiltZips(service: Service): void {
  const zips = new Set(zipsOf(service).map(({ artifact }) => path.resolve(artifact)));
  for (const zip of zips) {
    const copy = path.resolve(WORK_FOLDER, path.basename(zip));
    if (copy === zip) continue;
    // Zips are uploaded under their file names, so one would replace the other.
    if (existsSync(copy)) throw new Error(`Two zips have the same file name: rename ${zip}.`);
    copyFileSync(zip, copy);
  }
}

/** The state has the paths that the zips had when they were made. This points it at `folder`. */
export function useZipsIn(serverless: Serverless, folder: string): void {
  const state = readState(serverless, WORK_FOLDER);
  for (const zip of zipsOf(state.service)) {
    // The Windows parser accepts both separators, and the package may come from either system.
    const name = path.win32.basename(zip.artifact);
    zip.artifact = path.resolve(folder, name);
    if (!existsSync(zip.artifact)) throw incompleteError(name);
  }
  serverless.utils.writeFileSync(path.join(WORK_FOLDER, STATE_FILE), state, true);
}

function incompleteError(missing: string): Error {
  return new Error(`The package has no ${missing}, so nothing was deployed: package again.`);
}

function zipsOf({ functions, layers }: Service): { artifact: string }[] {
  const hasZip = (packaging?: Packaging): packaging is { artifact: string } =>
    Boolean(packaging?.artifact);
  const owners = [...Object.values(functions), ...Object.values(layers ?? {})];
  return owners.map((owner) => owner?.package).filter(hasZip);
}

function readState({ utils }: Serverless, folder: string): State {
  const file = path.join(folder, STATE_FILE);
  if (!existsSync(file)) throw new Error(`Found no ${file}: run package --package first.`);
  return utils.readFileSync(file);
}

/** Resolves the links in a path whose last parts may not exist yet. */
function realPathOf(file: string): string {
  const { dir, base } = path.parse(path.resolve(file));
  return existsSync(file) || !base ? realpathSync.native(file) : path.join(realPathOf(dir), base);
}
