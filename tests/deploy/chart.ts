import { readFileSync } from 'node:fs';
import { packageFile } from '@sallyport/platform/runtime';
import { parse } from 'yaml';
import { type KubeObject, parseObjects } from './objects';
import { run } from './programs';

export const CHART = packageFile('helm/sallyport');

/** Helm's arguments for rendering a release, with values on standard input. */
export function templateArgs(release = 'sallyport'): string[] {
  return ['template', release, CHART, '--kube-version', '1.34.0', '--values', '-'];
}

export async function render(values: object = {}, release?: string): Promise<KubeObject[]> {
  return parseObjects(await run('helm', templateArgs(release), { input: JSON.stringify(values) }));
}

/** The values of a folder under k8s/. */
export function valuesIn(folder: string): object {
  return parse(readFileSync(packageFile(`k8s/${folder}/values.yaml`), 'utf8')) as object;
}
