// Preloaded into every process that a test starts. The framework generates 8 MB of code to validate
// serverless.yml, and compiles it at each start. Node's compile cache keeps only what is compiled
// at once, so this turns lazy compilation off for that one file.
const { prototype } = require("node:module");
const { setFlagsFromString } = require("node:v8");

const compile = prototype._compile;
prototype._compile = function (code, file, ...rest) {
  if (!file.includes("generated-ajv-validate")) return compile.call(this, code, file, ...rest);
  setFlagsFromString("--no-lazy");
  const exported = compile.call(this, code, file, ...rest);
  setFlagsFromString("--lazy");
  return exported;
};
