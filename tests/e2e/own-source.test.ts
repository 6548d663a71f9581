import { readdirSync, readFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import { BUILT_IN_RULES, compileRuleset, scanText } from '@sallyport/detection/rules';
import { unescapeText } from '@sallyport/detection/text';
import { packageFile } from '@sallyport/platform/runtime';
import { CARD, GITHUB_TOKEN } from '../support/samples';

const ROOT = packageFile('.');
const FOLDERS = ['.ci', 'apps', 'deploy', 'docs', 'helm', 'k8s', 'libs', 'proto', 'tests', 'tools'];
const ruleset = compileRuleset();

function filesIn(folder) {
  return readdirSync(folder, { withFileTypes: true }).flatMap((entry) => {
    const path = join(folder, entry.name);
    if (entry.isFile()) return entry.name.startsWith('.env') ? [] : path;
    const isOwn = folder === ROOT ? FOLDERS.includes(entry.name) : !['generated', 'node_modules'].includes(entry.name);
    return entry.isDirectory() && isOwn ? filesIn(path) : [];
  });
}

function secretsIn(text) {
  return scanText(text, { source: 'system', ruleset })
    .hits.filter(({ category, type, ambiguous }) => !ambiguous && (category === 'credential' || type === 'CREDIT_CARD'))
    .map(({ rule, start, end }) => ({
      rule,
      line: text.slice(0, start).split('\n').length,
      value: text.slice(start, end),
    }));
}

describe("the project's own files", () => {
  it('hold no credential or card, outside tests and the examples of rules', () => {
    const paths = filesIn(ROOT).map((path) => relative(ROOT, path));
    expect(paths).toEqual(expect.arrayContaining(['package-lock.json', 'apps/cli/src/main.ts']));
    const examples = BUILT_IN_RULES.flatMap((rule) => Object.values(rule.examples()).flat());
    const isExample = (value) =>
      examples.some(({ text }) => text.includes(value) || text.includes(unescapeText(value).mapped.text));
    const found = paths
      .filter((path) => !path.endsWith('.test.ts'))
      .flatMap((path) =>
        secretsIn(readFileSync(join(ROOT, path), 'utf8'))
          .filter(({ value }) => !(path.startsWith('libs/detection/rules/src/catalog/') && isExample(value)))
          .map(({ rule, line }) => `${path}:${line} ${rule}`),
      );
    expect(found).toEqual([]);
  });

  it('would be caught if they did', () => {
    expect(secretsIn(`const token = '${GITHUB_TOKEN}';\n// ${CARD}`)).toMatchObject([{ line: 1 }, { line: 2 }]);
  });
});
