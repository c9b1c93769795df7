import js from "@eslint/js";
import globals from "globals";

const MARKUP = "/^(innerHTML|outerHTML|insertAdjacentHTML|setHTMLUnsafe|bindPopup|bindTooltip)$/";

export default [
  { ignores: ["**/target/"] },
  js.configs.recommended,
  {
    files: ["gateway/src/main/resources/web/**/*.js"],
    languageOptions: { globals: { ...globals.browser, L: "readonly" } },
    rules: {
      eqeqeq: "error",
      "no-eval": "error",
      "no-implied-eval": "error",
      "no-shadow": "error",
      "no-var": "error",
      "prefer-const": "error",
      "no-restricted-syntax": [
        "error",
        {
          selector: `MemberExpression[property.name=${MARKUP}]`,
          message: "This parses markup. Users' text must stay text: build elements with h().",
        },
      ],
    },
  },
  { files: ["gateway/src/test/js/**"], languageOptions: { globals: globals.node } },
];
