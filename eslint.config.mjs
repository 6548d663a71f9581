import js from '@eslint/js';
import nx from '@nx/eslint-plugin';
import { defineConfig } from 'eslint/config';
import hooks from 'eslint-plugin-react-hooks';
import ts from 'typescript-eslint';

const PLATFORM_PACKAGES = ['@nestjs/*', '@grpc/*', '@prisma/*', '@electric-sql/*', 'fastify', 'nats', 'pg', 'undici'];
const PLATFORM_BUILT_INS = ['node:net', 'node:http', 'node:https', 'node:http2', 'node:dns', 'node:child_process'];
const PURE = ['layer:proto', 'layer:domain', 'layer:utility'];
const LIBRARIES = [...PURE, 'layer:api', 'layer:platform'];

/** These layers do no input or output, so they may not import a package that does. */
const pureConstraints = [
  { sourceTag: 'layer:proto', onlyDependOnLibsWithTags: [] },
  { sourceTag: 'layer:utility', onlyDependOnLibsWithTags: PURE },
  { sourceTag: 'layer:domain', onlyDependOnLibsWithTags: PURE },
  { sourceTag: 'layer:api', onlyDependOnLibsWithTags: [...PURE, 'scope:records'] },
  { sourceTag: 'layer:browser', onlyDependOnLibsWithTags: [...PURE, 'layer:api', 'scope:records'] },
].map((constraint) => ({ ...constraint, bannedExternalImports: PLATFORM_PACKAGES }));

const depConstraints = [
  ...pureConstraints,
  { sourceTag: 'layer:platform', onlyDependOnLibsWithTags: LIBRARIES },
  { sourceTag: 'layer:service', onlyDependOnLibsWithTags: LIBRARIES },
  { sourceTag: 'layer:composition', onlyDependOnLibsWithTags: [...LIBRARIES, 'layer:service'] },
  { sourceTag: 'layer:tests', onlyDependOnLibsWithTags: [...LIBRARIES, 'layer:service'] },
];

export default defineConfig(
  { ignores: ['.build', 'dist', '**/generated', '.nx', '.sallyport', 'coverage'] },
  js.configs.recommended,
  ts.configs.strict,
  {
    plugins: { '@nx': nx },
    rules: {
      '@nx/enforce-module-boundaries': [
        'error',
        {
          depConstraints,
          allow: ['../../../../models/injection-adapter.json'],
          // Each command loads only the libraries that it needs, so one file may import lazily what another imports statically.
          checkDynamicDependenciesExceptions: ['@sallyport/**'],
        },
      ],
      '@typescript-eslint/no-extraneous-class': ['error', { allowWithDecorator: true }],
      '@typescript-eslint/no-unused-vars': ['error', { ignoreRestSiblings: true, argsIgnorePattern: '^_' }],
      eqeqeq: 'error',
      // tsc checks names, in the JavaScript files too.
      'no-undef': 'off',
    },
  },
  {
    files: [
      'apps/**/*.{ts,tsx}',
      'libs/**/*.ts',
      'tests/{bench,console,deploy,docs,eval,faults,package,support}/**/*.ts',
    ],
    ignores: ['**/*.test.ts'],
    extends: [ts.configs.recommendedTypeCheckedOnly],
    languageOptions: { parserOptions: { projectService: true, tsconfigRootDir: import.meta.dirname } },
    rules: { '@typescript-eslint/explicit-module-boundary-types': 'error' },
  },
  {
    files: [
      'libs/contracts/{proto,http-api}/**/*.ts',
      'libs/detection/{text,rules,custom-patterns,threat-scan,attachments}/**/*.ts',
      'libs/ml/{catalog,onnx-convert,screen}/**/*.ts',
      'libs/policy/**/*.ts',
      'libs/proxy/{formats,translators,stream-redaction}/**/*.ts',
      'libs/platform/{json,crypto,egress-guard,audit-records}/**/*.ts',
    ],
    rules: { 'no-restricted-imports': ['error', ...PLATFORM_BUILT_INS] },
  },
  {
    files: ['apps/console/**/*.{ts,tsx}'],
    ignores: ['**/*.test.ts'],
    plugins: { 'react-hooks': { rules: hooks.rules } },
    rules: {
      'react-hooks/rules-of-hooks': 'error',
      'react-hooks/exhaustive-deps': 'error',
      // Every component returns an element, so an annotation would add nothing.
      '@typescript-eslint/explicit-module-boundary-types': 'off',
      '@typescript-eslint/no-restricted-imports': [
        'error',
        {
          patterns: [
            {
              regex: '^(node:|@sallyport/(?!contracts/proto$))',
              allowTypeImports: true,
              message: 'The console runs no server code.',
            },
          ],
        },
      ],
      'no-restricted-syntax': [
        'error',
        { selector: 'JSXAttribute[name.name="dangerouslySetInnerHTML"]', message: "Users' text stays text." },
      ],
    },
  },
);
