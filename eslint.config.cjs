// `make lint` installs these packages outside the tree, and NODE_PATH leads to them.
const { recommended } = require("@eslint/js").configs;
const { browser } = require("globals");

module.exports = [
  { ignores: ["bin/", "demo/", "dist/"] },
  recommended,
  { rules: { eqeqeq: "error", "no-eval": "error", "no-shadow": "error", "no-var": "error", "prefer-const": "error" } },
  { files: ["**/*.js"], languageOptions: { globals: browser } },
];
