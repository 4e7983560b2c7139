import js from "@eslint/js";
import globals from "globals";

export default [
  { ignores: ["tests/fixtures", "target", "dist"] },
  js.configs.recommended,
  { files: ["web/**"], languageOptions: { globals: globals.browser } },
  {
    // The tests run in Node, and hand functions to the page.
    files: ["tests/platforms/**"],
    languageOptions: { globals: { ...globals.node, ...globals.browser, rayholdFiles: "readonly" } },
  },
];
