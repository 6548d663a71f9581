import { isSensitivePath } from './sensitive-paths';

it.each([
  ['app/node_modules/rpc/call-credentials.js', false],
  ['venv/lib/site-packages/auth/credentials/base.py', false],
  ['app/node_modules/rpc/credentials.json', true],
  ['app/node_modules/rpc/.env.js', true],
  ['secrets/node_modules/index.js', true],
  ['app/config/credentials.js', true],
])('of installed packages, only the code is public: %s', (path, expected) => {
  expect(isSensitivePath({ root: '/', segments: path.split('/') })).toBe(expected);
});
