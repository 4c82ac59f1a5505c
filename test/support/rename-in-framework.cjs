// Preloaded with `node -r`. It acts as an update of the framework that renames one of its internals.
const { registerHooks } = require("node:module");

registerHooks({
  load(url, context, nextLoad) {
    const loaded = nextLoad(url, context);
    if (!/node_modules\/serverless\/.*\.js$/.test(url)) return loaded;
    const name = new RegExp(`\\b${process.env.RENAMED}\\b`, "g");
    return { ...loaded, source: String(loaded.source).replace(name, "$&Renamed") };
  },
});
