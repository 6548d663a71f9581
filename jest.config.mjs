import { readFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';

const { paths } = JSON.parse(readFileSync(new URL('tsconfig.base.json', import.meta.url), 'utf8')).compilerOptions;

// See tests/support/head-start.ts. HEAD_START=0 starts every product from scratch.
process.env.HEAD_START ??= '1';

export default {
  testEnvironment: 'node',
  roots: ['apps', 'libs', 'tests'],
  testMatch: ['**/*.test.ts'],
  // These install from the registry, or need Helm and an API server: `npm run test:package` and `npm run test:deploy`.
  testPathIgnorePatterns: ['/node_modules/', '<rootDir>/tests/(package|deploy)/'],
  setupFiles: ['<rootDir>/tests/support/seed.ts'],
  transform: { '\\.ts$': '@swc/jest' },
  moduleNameMapper: Object.fromEntries(
    Object.entries(paths).map(([name, [file]]) => [`^${name}$`, `<rootDir>/${file}`]),
  ),
  // Tests start real servers, which is slow on a small or busy machine. No test asserts a speed.
  testTimeout: 120_000,
  // Test files spend much of their time waiting, so there is one more worker than cores. The cap is low because each
  // worker may run a whole mesh.
  maxWorkers: Math.min(availableParallelism() + 1, 4),
  testSequencer: '<rootDir>/tests/support/sequencer.mjs',
};
