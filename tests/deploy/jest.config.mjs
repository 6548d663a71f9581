import all from '../../jest.config.mjs';

// `npm run test:deploy`. These need Helm and an API server, so `npm test` leaves them out.
const { testPathIgnorePatterns, ...shared } = all;

export default {
  ...shared,
  rootDir: '../..',
  roots: ['tests/deploy'],
  globalSetup: '<rootDir>/tests/deploy/install-programs.ts',
  testTimeout: 240_000,
};
