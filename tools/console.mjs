import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { brotliCompressSync, gzipSync } from 'node:zlib';
import { build } from 'vite';

const OUT = 'dist/console';

/** Builds the console, and compresses it so that the gateway never has to. */
export async function buildConsole() {
  console.error('Building the console...');
  // Under a test's NODE_ENV, Vite would bundle React's development build.
  process.env.NODE_ENV = 'production';
  await build({
    configFile: false,
    root: 'apps/console',
    base: '/console/',
    logLevel: 'error',
    // Of the server's libraries, only the lists of actions, roles and so on run in a browser.
    resolve: { alias: { '@sallyport/contracts/proto': resolve('libs/contracts/proto/src/vocabulary.ts') } },
    build: {
      outDir: resolve(OUT),
      emptyOutDir: true,
      // The content security policy allows no data: URL.
      assetsInlineLimit: 0,
      reportCompressedSize: false,
      // The styles use light-dark(), which these are the first to have.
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
}
