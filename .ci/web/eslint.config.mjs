import js from "@eslint/js";
import globals from "globals";

// The pages' scripts are joined into one, so each names what it takes from the others and what it gives them.
export default [js.configs.recommended, { languageOptions: { sourceType: "script", globals: globals.browser } }];
