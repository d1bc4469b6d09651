import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import ts from 'typescript-eslint';

const titanium = Object.fromEntries(
  'Ti Titanium Alloy Backbone _ $ L OS_IOS OS_ANDROID alert require exports module setTimeout'
    .split(' ')
    .map((name) => [name, 'readonly']),
);

export default defineConfig(
  {
    ignores: [
      'dist',
      'example/{Resources,build,plugins}',
      'example/app/{widgets,lib/nitinol,lib/alloy}',
      'example/app/lib/{xhr,joli}.js',
    ],
  },
  js.configs.recommended,
  { rules: { eqeqeq: ['error', 'always', { null: 'ignore' }] } },
  {
    files: ['**/*.ts'],
    extends: [ts.configs.recommended],
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/no-unused-vars': ['error', { argsIgnorePattern: '^_', ignoreRestSiblings: true }],
      '@typescript-eslint/no-require-imports': 'off',
    },
  },
  {
    files: ['lib/**', 'widgets/**', 'tools/selftest/app/**'],
    rules: { 'no-restricted-imports': ['error', { patterns: ['node:*', '**/tools/**'] }] },
  },
  { files: ['tools/**/*.mjs', '*.js'], languageOptions: { globals: globals.node } },
  {
    files: ['test/**/*.js'],
    languageOptions: { sourceType: 'commonjs', globals: { ...globals.node, ...globals.jest } },
  },
  {
    files: ['{example,bench}/app/**/*.js', 'test/fixtures/**/*.js'],
    languageOptions: { sourceType: 'commonjs', globals: titanium },
  },
);
