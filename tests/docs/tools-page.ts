import { readFileSync } from 'node:fs';
import { SOURCE_TYPES, THREAT_PATTERNS } from '@sallyport/detection/threat-scan';
import { packageFile } from '@sallyport/platform/runtime';
import { type BuiltInPreset, PRESETS, PROFILES } from '@sallyport/policy/tools';
import { plain, table } from './markdown';

const read = (path: string): string => readFileSync(packageFile(path), 'utf8');
const codes = (names: readonly string[] = []): string => names.map((name) => `\`${name}\``).join(', ') || 'none';

function presetRow({ name, description, policy }: BuiltInPreset): string[] {
  const blocked = Object.entries(policy.capability_policy ?? {}).filter(([, action]) => action === 'block');
  const folders = policy.file_path_allowlist ? ` Folders: ${codes(policy.file_path_allowlist)}.` : '';
  return [
    codes([name]),
    plain(description) + folders,
    policy.pii_action ?? 'off',
    codes(policy.domain_allowlist),
    codes(policy.tool_blocklist),
    codes(blocked.map(([capability]) => capability)),
  ];
}

/** What stands for each `{{name}}` in the manual. */
const PARTS: Readonly<Record<string, () => string | undefined>> = {
  agent: () =>
    /^async function run[^]+?^}/m.exec(read('docs/examples/agent-loop.mjs'))?.[0].replace(/[^]+/, '```js\n$&\n```'),
  sources: () => codes(SOURCE_TYPES),
  presets: () =>
    table(
      ['Preset', 'Purpose', 'Personal data', 'Allowed hosts', 'Blocked tools', 'Blocked capabilities'],
      PRESETS.map(presetRow),
    ),
  patterns: () =>
    table(
      ['Pattern', 'Severity', 'Description'],
      THREAT_PATTERNS.map(({ id, severity, description }) => [codes([id]), severity, plain(description)]),
    ),
  profiles: () =>
    table(
      ['Profile', 'Label', 'Value'],
      Object.entries(PROFILES).flatMap(([name, { labels }]) =>
        labels.map(({ label, description, needsName }, index) => [
          index === 0 ? codes([name]) : '',
          codes([label]) + (needsName ? '\\*' : ''),
          plain(description),
        ]),
      ),
    ),
};

export function toolsPage(): string {
  return read('tests/docs/tools-manual.md').replace(/\{\{(\w+)}}/g, (_, name: string) => {
    const part = PARTS[name]?.();
    if (!part) throw new Error(`the manual's part ${name} is missing`);
    return part;
  });
}
