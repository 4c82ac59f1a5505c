import { cpSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import path from "node:path";
import { afterAll, beforeAll, expect, test } from "vitest";
import manifest from "../../package.json" with { type: "json" };
import { TSC } from "../../tools/build/dist.ts";
import { SAMPLES } from "../../tools/operate/smoke/samples.ts";
import { node, shell } from "../support/command.ts";
import { temporaryFolder } from "../support/folder.ts";

const cwd = temporaryFolder(afterAll);

beforeAll(async () => {
  // Packs a copy without scripts, because a new build would replace dist/ while other tests use it.
  const copy = path.join(cwd, "copy");
  cpSync("dist", path.join(copy, "dist"), { recursive: true });
  writeFileSync(path.join(copy, "package.json"), JSON.stringify({ ...manifest, scripts: {} }));
  // The dependency is packed too, so that the install needs no registry.
  cpSync("node_modules/@exodus/bytes", path.join(cwd, "dependency"), { recursive: true });
  const packed = await shell("npm pack --ignore-scripts ./copy ./dependency", { cwd });
  const tarballs = packed.stdout.trim().replace(/\s+/, " ./");
  writeFileSync(path.join(cwd, "package.json"), '{"type": "module"}');
  const installed = await shell(`npm install --offline ./${tarballs}`, { cwd });
  expect(installed.status, installed.stderr).toBe(0);
});

test("the package installs with one dependency, and its command runs", async () => {
  const installed = readdirSync(path.join(cwd, "node_modules")).filter((name) => name[0] !== ".");
  expect(installed).toEqual(["@exodus", "one-nine-grid"]);
  const bin = path.join("node_modules", ".bin", "one-nine-grid");
  expect((await shell(bin, { cwd, input: SAMPLES[0].text })).stdout).toBe("17\n");
});

test("the library imports by name, with its types", async () => {
  writeFileSync(
    path.join(cwd, "use.ts"),
    `import { InputError, parse, solve, type Solution } from "one-nine-grid";
    const solution: Solution = solve(parse(${JSON.stringify(SAMPLES[1].text)})[0]);
    // @ts-expect-error: the types are real, not "any"
    solution.moves satisfies string;
    try { parse(""); } catch (error) { console.log(solution.moves, error instanceof InputError && error.code); }`,
  );
  expect(await node([TSC, "--strict", "--module", "nodenext", "use.ts"], { cwd })).toMatchObject({
    status: 0,
    stdout: "",
  });
  expect((await node(["use.js"], { cwd })).stdout).toBe("20 empty_input\n");
});

test("a global install from source asks for --install-links", async () => {
  const env = { npm_config_global: "true" };
  expect(await node([path.resolve("tools/scripts/prepare.js")], { cwd, env })).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("--install-links"),
  });
});

test("the HTTP bundle is at most 100 kB, holds no AWS code, and needs no other package", () => {
  const bundle = readFileSync("dist/http.cjs");
  // The limit is there to catch a heavy dependency.
  expect(bundle.length).toBeLessThanOrEqual(100_000);
  expect(String(bundle)).not.toMatch(/require\("(?!node:)|aws-sdk|smithy/);
});
