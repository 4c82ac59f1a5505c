import { spawn } from "node:child_process";
import { once } from "node:events";
import { appendFileSync, readFileSync, writeFileSync } from "node:fs";
import path from "node:path";
import { Readable } from "node:stream";
import { text } from "node:stream/consumers";
import { describe, expect, test } from "vitest";
import { LIMITS, MIB } from "../../../lib/limits.ts";
import manifest from "../../../package.json" with { type: "json" };
import { SAMPLES } from "../../../tools/operate/smoke/samples.ts";
import { node, shell } from "../../support/command.ts";
import { temporaryFolder } from "../../support/folder.ts";

const CLI = "dist/cli.cjs";
const FILES = SAMPLES.map(({ name }) => `events/in/${name}`);
const ALL = SAMPLES.map((sample) => sample.text).join("");
const cli = (args, input = "") => node([CLI, ...args], { input });

test.each(SAMPLES)("prints for $name exactly what the judge expects", async ({ text, moves }) => {
  expect(await cli([], text)).toEqual({ status: 0, stdout: `${moves}\n`, stderr: "" });
});

test("answers files and standard input in the order given", async () => {
  expect((await cli([FILES[2], "-", FILES[0]], SAMPLES[1].text)).stdout).toBe("-1\n20\n17\n");
});

test("many answers are all printed, in order", async () => {
  expect((await cli([], ALL.repeat(5_000))).stdout).toBe("17\n20\n-1\n".repeat(5_000));
});

test("--format json prints a solution on each line", async () => {
  const lines = (await cli(["--format", "json"], ALL)).stdout.trimEnd().split("\n");
  expect(lines.map((line) => JSON.parse(line).moves)).toEqual([17, 20, -1]);
});

test("-H names the file of each answer, so a refused file shifts nothing", async () => {
  expect(await cli(["-H", FILES[0], "package.json", "-"], ALL)).toMatchObject({
    status: 1,
    stdout: `${FILES[0]}:17\n<stdin>:17\n<stdin>:20\n<stdin>:-1\n`,
  });
});

// Windows allows neither such a name nor ulimit.
describe.skipIf(process.platform === "win32")("with files", () => {
  test("--with-filename keeps any name on one line, and whole in JSON", async () => {
    const cwd = temporaryFolder();
    const file = 'a\n"b"\x1b\u2028é';
    writeFileSync(path.join(cwd, file), SAMPLES[0].text);
    const run = (format) => node([path.resolve(CLI), "--with-filename", format, file], { cwd });
    expect((await run("--format=text")).stdout).toBe('a\\u000a"b"\\u001b\\u2028é:17\n');
    const { stdout } = await run("--format=json");
    expect(stdout).toMatch(/^[ -~é]+\n$/);
    expect(JSON.parse(stdout)).toMatchObject({ file, moves: 17 });
  });

  test.each([
    ["text", 2_000],
    ["text", 20_000],
    ["json", 10],
    ["svg", 1],
  ])("a write that is cut short exits with 1: %s, %i puzzles", async (format, puzzles) => {
    const file = path.join(temporaryFolder(), "out");
    const line = `ulimit -f 1; "${process.execPath}" ${CLI} --format ${format} >"${file}"`;
    // The limit would cut the compile cache's files too.
    const env = { ...process.env, NODE_COMPILE_CACHE: undefined };
    expect(await shell(line, { env, input: SAMPLES[0].text.repeat(puzzles) })).toEqual({
      status: 1,
      stdout: "",
      stderr: "<stdout>: file too large\n",
    });
  });

  test("answers that are redirected to a file are all there", async () => {
    const file = path.join(temporaryFolder(), "out");
    await shell(`"${process.execPath}" ${CLI} >"${file}"`, { input: ALL.repeat(5_000) });
    expect(readFileSync(file, "utf8")).toBe("17\n20\n-1\n".repeat(5_000));
  });
});

test("--format svg draws one puzzle, and refuses a second", async () => {
  expect((await cli(["--format=svg", FILES[0]])).stdout).toMatch(/^<svg .*>17 moves<.*<\/svg>\n$/s);
  const stderr = expect.stringMatching(/^<stdin>:5:1: .* \[too_many_puzzles\]\n$/);
  expect(await cli(["--format=svg"], ALL)).toEqual({ status: 1, stdout: "", stderr });
});

test("one bad puzzle refuses its whole file, with its position", async () => {
  expect(await cli([], `${ALL}1 2\nSx\n`)).toEqual({
    status: 1,
    stdout: "",
    stderr: expect.stringMatching(/^<stdin>:12:2: .*"x".* \[bad_cell\]\n$/),
  });
});

test("an unreadable file is named with control codes escaped, and the others are still answered", async () => {
  expect(await cli(["no\x1bsuch", "events", FILES[0]])).toEqual({
    status: 1,
    stdout: "17\n",
    stderr: "no\\u001bsuch: no such file or directory\nevents: illegal operation on a directory\n",
  });
});

test.each([
  [`${LIMITS.textBytes / MIB} MiB of text`, 0],
  [`${LIMITS.jsonBytes / MIB} MiB of JSON`, "["],
])("an endless input is refused at the limit of %s", async (limit, fill) => {
  const child = spawn(process.execPath, [CLI]);
  const chunk = Buffer.alloc(2 ** 20, fill);
  const endless = new Readable({ read: () => endless.push(chunk) });
  endless.pipe(child.stdin).on("error", () => {});
  const [stderr, [status]] = await Promise.all([text(child.stderr), once(child, "close")]);
  expect({ status, stderr }).toEqual({
    status: 1,
    stderr: expect.stringMatching(`${limit}.*input_too_large`),
  });
});

test.each([
  ["--nope"],
  ["-H", "--format", "svg"],
  ["--format"],
  ["--format", "png"],
  ["--format", "svg", "a", "b"],
])("wrong usage exits with 2 (%#)", async (...args) => {
  expect(await cli(args)).toEqual({
    status: 2,
    stdout: "",
    stderr: expect.stringContaining("Usage:"),
  });
});

test.each([
  ["line", (row) => `1 2\n${row}`],
  ["JSON string", (row) => `{"grid": ["${row}"]}`],
])("a full-width %s far over the limit is refused within a small heap", async (_, fileOf) => {
  const input = fileOf("Ｓ".padEnd(30 * MIB, "1"));
  expect(await node(["--max-old-space-size=300", CLI], { input })).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("[line_too_long]"),
  });
});

test("--help and --version", async () => {
  expect(await cli(["--help"])).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/^Usage:/),
  });
  expect(await cli(["--version"])).toMatchObject({ status: 0, stdout: `${manifest.version}\n` });
});

test("a closed output pipe ends the command without an error", async () => {
  const child = spawn(process.execPath, [CLI, "--format=json"]);
  child.stdin.end(ALL.repeat(5_000));
  child.stdout.once("data", () => child.stdout.destroy());
  const [stderr, [status]] = await Promise.all([text(child.stderr), once(child, "close")]);
  expect({ status, stderr }).toEqual({ status: 0, stderr: "" });
});

function onTerminal(platform, input) {
  const pretend = `process.stdin.isTTY=true;Object.defineProperty(process,"platform",{value:"${platform}"})`;
  return node([`--import=data:text/javascript,${pretend}`, CLI], { input });
}

test.each([
  ["linux", "Ctrl-D"],
  ["win32", "Ctrl-Z and Enter"],
])("on a %s terminal it says which keys end the input", async (platform, keys) => {
  const stderr = expect.stringContaining(keys);
  expect(await onTerminal(platform, ALL)).toEqual({ status: 0, stdout: "17\n20\n-1\n", stderr });
});

test("on a terminal, a missing last line end is added on stderr, and only then", async () => {
  const withLineEnd = await onTerminal("linux", SAMPLES[0].text);
  const without = await onTerminal("linux", SAMPLES[0].text.trimEnd());
  expect(without).toEqual({ status: 0, stdout: "17\n", stderr: `${withLineEnd.stderr}\n` });
  expect((await cli([], SAMPLES[0].text.trimEnd())).stderr).toBe("");
});

test("a file is read up to the size limit, by name and as standard input", async () => {
  const file = path.join(temporaryFolder(), "large");
  const run = async (redirect) => shell(`"${process.execPath}" ${CLI} ${redirect} "${file}"`);
  writeFileSync(file, SAMPLES[0].text.padStart(LIMITS.textBytes, "\n"));
  for (const redirect of ["", "<"]) expect((await run(redirect)).stdout).toBe("17\n");
  appendFileSync(file, "\n");
  for (const redirect of ["", "<"]) expect((await run(redirect)).stderr).toContain("too_large");
});
