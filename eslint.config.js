// The scripts of a page share one scope, so the type check finds the names that are undefined.
const rules = [
  'array-callback-return', 'default-case-last', 'eqeqeq', 'no-cond-assign', 'no-const-assign', 'no-constant-binary-expression',
  'no-constant-condition', 'no-dupe-args', 'no-dupe-class-members', 'no-dupe-else-if', 'no-dupe-keys', 'no-empty', 'no-eval',
  'no-fallthrough', 'no-implied-eval', 'no-new-func', 'no-redeclare', 'no-script-url', 'no-self-assign', 'no-self-compare',
  'no-unreachable', 'no-unsafe-optional-chaining', 'no-useless-assignment', 'no-useless-escape', 'no-var', 'prefer-const',
  'use-isnan', 'valid-typeof'];
const markup = ['innerHTML', 'outerHTML', 'insertAdjacentHTML'];

module.exports = [{
  files: ['src/**/*.js'],
  languageOptions: {ecmaVersion: 2023, sourceType: 'script'},
  rules: {
    ...Object.fromEntries(rules.map(rule => [rule, 'error'])),
    'no-unused-vars': ['error', {vars: 'local', argsIgnorePattern: '^_'}],
    'no-restricted-properties': ['error', ...markup.map(property => ({property, message: "Users' text has to stay text."}))],
  },
}];
