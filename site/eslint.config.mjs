import js from "@eslint/js";
import globals from "globals";

export default [
  js.configs.recommended,
  {
    files: ["player/*.js"],
    // A page that is opened from a folder cannot load modules.
    languageOptions: { sourceType: "script", globals: globals.browser },
    rules: { curly: "error", eqeqeq: "error", "no-var": "error", "prefer-const": "error" },
  },
];
