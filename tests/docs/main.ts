import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { packageFile } from '@sallyport/platform/runtime';
import { Command } from 'commander';
import { PAGES, render } from './pages';

async function generate({ check }: { check?: boolean }): Promise<void> {
  for (const [path, page] of Object.entries(PAGES)) {
    const [file, text] = [packageFile(path), await render(path, page())];
    if (existsSync(file) && readFileSync(file, 'utf8') === text) continue;
    if (check) process.exitCode = 1;
    else writeFileSync(file, text);
    console.log(check ? `${path} is stale: run \`npm run docs\`.` : `Wrote ${path}.`);
  }
}

void new Command('npm run docs --')
  .description('Writes the pages that are made from the code')
  .option('--check', 'write nothing, and fail if a page is stale')
  .action(generate)
  .parseAsync();
