// The plugin's entry point is plain JavaScript, so that the check can run on any Node version.
require("../build/check-install.cjs");

module.exports = require("./plugin.ts").OneNineGrid;
