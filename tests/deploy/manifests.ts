import { existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { causeOf, packageFile } from '@sallyport/platform/runtime';
import { Command } from 'commander';
import { kustomizeFiles, OVERLAYS } from './kustomize';
import { valuesSchema } from './values-schema';

async function generate({ check }: { check?: boolean }): Promise<void> {
  const settle = (path: string, text?: string): void => {
    const file = packageFile(path);
    if (existsSync(file) && readFileSync(file, 'utf8') === text) return;
    if (check) process.exitCode = 1;
    else if (text === undefined) rmSync(file);
    else writeFileSync(file, text);
    console.log(check ? `${path} is stale: run \`npm run manifests\`.` : `${text ? 'Wrote' : 'Removed'} ${path}.`);
  };
  // First, since Helm checks the folders' values against it.
  settle('helm/sallyport/values.schema.json', valuesSchema());
  const files = await kustomizeFiles();
  const present = ['base', ...OVERLAYS].flatMap((folder) =>
    readdirSync(packageFile(`k8s/${folder}`))
      .filter((name) => name !== 'values.yaml')
      .map((name) => `k8s/${folder}/${name}`),
  );
  for (const path of new Set([...files.keys(), ...present])) settle(path, files.get(path));
}

new Command('npm run manifests --')
  .description("Writes the chart's values schema, and k8s/ from the chart.")
  .option('--check', 'write nothing, and fail if a file is stale')
  .action(generate)
  .parseAsync()
  .catch((error: unknown) => {
    console.error(error instanceof Error ? error.message : causeOf(error));
    process.exitCode = 1;
  });
