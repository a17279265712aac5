import js from '@eslint/js';
import prettier from 'eslint-config-prettier';
import { createNodeResolver, importX } from 'eslint-plugin-import-x';
import vue from 'eslint-plugin-vue';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import ts from 'typescript-eslint';

// A folder imports only folders after it, and only through their index.ts, so folders cannot form a cycle.
const ENTRY_POINTS = ['app', 'cli', 'server', 'runtime', 'operations', 'inbox'];
const PARTS = [
  'zapscript',
  'nfc',
  'launch',
  'mister',
  'scripting',
  'board',
  'osd',
  'sorter',
  'library',
  'journal',
  'settings',
  'output-path',
  'games',
  'names',
  'dat',
  'systems',
  'files',
  'store',
  'base',
];

const restrict = (files, patterns) => ({
  files,
  rules: { 'no-restricted-imports': ['error', { patterns }] },
});
const noElectron = { regex: '^electron$', message: 'Only src-main/app imports electron.' };
const onlyFaces = {
  regex: `(^|/)(server|runtime|operations|inbox|${PARTS.join('|')})/(?!index\\.ts$)`,
  message: "Import a folder's index.ts.",
};
const notFrom = (names) => ({
  regex: `^\\..*/(${names.map((name) => (name === 'services' ? 'services\\.ts$' : `${name}/`)).join('|')})`,
  message: 'Imports point down the list in docs/architecture.md, never up.',
});
const OTHER_PROCESSES = ['src-preload', 'src-renderer'];

const SQUEEZED = [
  { selector: 'ObjectExpression > SpreadElement > ObjectExpression', message: 'List the properties one by one.' },
  {
    selector: 'VariableDeclarator[id.type="ArrayPattern"] > ArrayExpression:not(:has(> SpreadElement))',
    message: 'Declare each variable on a line of its own.',
  },
];

export default defineConfig(
  { ignores: ['out/', 'dist/', '.cache/', 'test-results/'] },
  js.configs.recommended,
  ts.configs.strict,
  vue.configs['flat/recommended'],
  prettier,
  {
    languageOptions: { globals: globals.node, parserOptions: { parser: ts.parser } },
    rules: {
      eqeqeq: 'error',
      '@typescript-eslint/no-non-null-assertion': 'off',
      'no-restricted-syntax': ['error', ...SQUEEZED],
    },
  },
  { files: ['src-renderer/**', 'tests/app/**'], languageOptions: { globals: globals.browser } },
  {
    files: ['src-*/**/*.{ts,vue}', '{scripts,bench}/**/*.ts'],
    plugins: { 'import-x': importX },
    settings: { 'import-x/resolver-next': [createNodeResolver()], 'import-x/extensions': ['.ts'] },
    rules: {
      'import-x/no-cycle': ['error', { ignoreExternal: true }],
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
    },
  },
  restrict(
    ['src-main/app/**'],
    [{ ...onlyFaces, regex: `^(?!\\./).*${onlyFaces.regex}` }, notFrom(['cli', 'src-renderer'])],
  ),
  ENTRY_POINTS.slice(1).map((folder, at) =>
    restrict(
      [`src-main/${folder}/**`],
      [noElectron, onlyFaces, notFrom([...ENTRY_POINTS.slice(0, at + 1), ...OTHER_PROCESSES])],
    ),
  ),
  restrict(['src-main/*.ts'], [noElectron, onlyFaces, notFrom([...ENTRY_POINTS, ...OTHER_PROCESSES])]),
  PARTS.map((part, at) =>
    restrict(
      [`src-main/${part}/**`],
      [noElectron, onlyFaces, notFrom([...ENTRY_POINTS, ...OTHER_PROCESSES, 'services', ...PARTS.slice(0, at)])],
    ),
  ),
  restrict(
    ['src-shared/**'],
    [{ regex: '^(electron$|node:)|/src-', message: 'Every process and the phone must be able to import this.' }],
  ),
  restrict(
    ['src-preload/**'],
    [{ regex: '^node:|/src-(main|renderer)/', allowTypeImports: true, message: 'The preload takes only types.' }],
  ),
  restrict(
    ['src-renderer/**'],
    [
      {
        regex: '^(electron$|node:)|/src-main/(?!osd/index\\.ts$)',
        message: 'The renderer sees only src-preload/contract.ts, src-shared/, and the menu model in osd/.',
      },
    ],
  ),
);
