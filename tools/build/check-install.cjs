// Exits with advice if the install left out Node or esbuild. Every command loads this file first.
// It is plain JavaScript, because an older Node cannot load TypeScript.
const { devDependencies } = require("../../package.json");

// Read here, because the parent may have ended by the time that the rest of a command has loaded.
exports.parentAtStart = process.ppid;

const REINSTALL = 'run "npm ci --ignore-scripts=false --include=dev"';
const requiredMajor = Number(/\d+/.exec(devDependencies.node));

function exitWith(message) {
  console.error(message);
  process.exit(1);
}

if (Number.parseInt(process.versions.node, 10) < requiredMajor) {
  const found = `This command needs Node ${requiredMajor}, but runs on ${process.versions.node}`;
  exitWith(`${found}: ${REINSTALL}, and start the command with npx or npm run.`);
}

try {
  require.resolve("esbuild");
} catch {
  exitWith(`This command needs esbuild, which is not installed: ${REINSTALL}.`);
}
