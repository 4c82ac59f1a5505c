// Builds the package when npm installs or packs it. It is plain JavaScript, because Node 24 may
// not be installed yet.
import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";

const { npm_config_global, npm_config_location, npm_config_install_links } = process.env;
const isGlobal = npm_config_global === "true" || npm_config_location === "global";

function runInShell(command) {
  process.exitCode = spawnSync(command, { shell: true, stdio: "inherit" }).status ?? 1;
}

// For a global install from git, npm leaves out the build tools, and by default links the command
// to a clone that it then deletes.
if (!isGlobal || existsSync("node_modules/esbuild")) {
  runInShell("npm run --silent build");
} else if (npm_config_install_links === "true") {
  runInShell("npm ci --global=false --location=project --include=dev");
} else {
  console.error("To install one-nine-grid globally from its source, add --install-links.");
  process.exitCode = 1;
}
