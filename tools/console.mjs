// Builds the console, and compresses its files so that the gateway never has to.
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { brotliCompressSync, gzipSync } from 'node:zlib';
import { build } from 'vite';

const OUT = '.build/console';

// Under a test's NODE_ENV, Vite would bundle React's development build.
process.env.NODE_ENV = 'production';
await build({
  configFile: false,
  root: 'apps/console',
  base: '/console/',
  logLevel: 'error',
  // The only server code that the console runs is the lists of actions, roles and so on.
  resolve: { alias: { '@sallyport/contracts/proto': resolve('libs/contracts/proto/src/vocabulary.ts') } },
  build: {
    outDir: resolve(OUT),
    emptyOutDir: true,
    // The content security policy allows no data: URL.
    assetsInlineLimit: 0,
    reportCompressedSize: false,
    // These are the first browser versions with light-dark(), which the styles use.
    target: ['chrome123', 'firefox120', 'safari17.5'],
    license: { fileName: 'licenses.md' },
  },
});
for (const name of readdirSync(OUT, { recursive: true, encoding: 'utf8' })) {
  if (!/\.(js|css|html|svg)$/.test(name)) continue;
  const file = join(OUT, name);
  const bytes = readFileSync(file);
  writeFileSync(`${file}.br`, brotliCompressSync(bytes));
  writeFileSync(`${file}.gz`, gzipSync(bytes, { level: 9 }));
}
