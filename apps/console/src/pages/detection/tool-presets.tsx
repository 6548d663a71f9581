import { useState } from 'react';
import { useList } from '../../api/hooks';
import { PATHS, usePresetOptions } from '../../api/lookups';
import type { BuiltInPreset, ToolPreset } from '../../api/types';
import { Collection } from '../../forms/collection';
import { type FieldSpec, optionsOf } from '../../forms/spec';
import { words } from '../../text/format';
import { Chips } from '../../ui/badge';
import { Button } from '../../ui/button';
import { Json } from '../../ui/code';
import { Dialog } from '../../ui/dialog';
import { Card, Titled } from '../../ui/layout';
import { Loaded } from '../../ui/states';
import { type Column, Table } from '../../ui/table';

const choice = (name: string, label: string, options: FieldSpec['options']): FieldSpec => ({
  name: `policy.${name}`,
  label,
  kind: 'one',
  options,
  placeholder: 'As its base',
  isHalf: true,
});
const lines = (name: string, label: string): FieldSpec => ({
  name: `policy.${name}`,
  label,
  kind: 'lines',
  rows: 3,
  isCode: true,
  isHalf: true,
  placeholder: 'One on each line',
});

const POLICY_FIELDS: FieldSpec[] = [
  choice('mode', 'Mode', optionsOf(['enforce', 'warn', 'shadow'])),
  choice('default_action', 'Unknown tools', optionsOf(['allow', 'warn', 'block'])),
  choice('pii_action', 'Personal data in arguments', optionsOf(['off', 'warn', 'block'])),
  choice('version', 'Version', [
    { value: 1, label: '1' },
    { value: 2, label: '2, with overrides for tools' },
  ]),
  {
    ...choice('block_egress', 'Hosts that are not allowed', [
      { value: true, label: 'Refuse' },
      { value: false, label: 'Do not check' },
    ]),
    isHalf: false,
  },
  lines('tool_blocklist', 'Blocked tools'),
  lines('domain_allowlist', 'Allowed hosts'),
  lines('file_path_allowlist', 'Allowed folders'),
  lines('pii_profiles', 'PII profiles'),
  {
    name: 'policy.capability_policy',
    label: 'Capabilities',
    kind: 'json',
    rows: 3,
    placeholder: '{ "shell_exec": "block" }',
  },
  {
    name: 'policy.tools',
    label: 'Overrides for tools',
    kind: 'json',
    placeholder: '{ "send_email": { "pii_action": "block" } }',
    when: ({ policy }) => (policy as { version?: number } | undefined)?.version === 2,
  },
];

function BuiltInPresets() {
  const presets = useList<BuiltInPreset>(PATHS.builtInPresets);
  const [shown, setShown] = useState<BuiltInPreset>();
  const columns: Column<BuiltInPreset>[] = [
    { title: 'Preset', cell: ({ name, description }) => <Titled title={name} detail={description} /> },
    {
      title: 'Actions',
      kind: 'actions',
      cell: (preset) => (
        <Button aria-label={`View ${preset.name}`} onPress={() => setShown(preset)}>
          View
        </Button>
      ),
    },
  ];
  return (
    <Card flush title="Built-in presets">
      <Loaded query={presets}>{(items) => <Table label="Built-in presets" columns={columns} rows={items} />}</Loaded>
      {shown && (
        <Dialog title={`The preset ${shown.name}`} shape="drawer" onClose={() => setShown(undefined)}>
          <div className="dialog-body">
            <p>{shown.description}</p>
            <Json label="Its policy" value={shown.policy} />
          </div>
        </Dialog>
      )}
    </Card>
  );
}

export function ToolPresets() {
  return (
    <>
      <Collection<ToolPreset>
        title="Your presets"
        about="What an agent's tools may do. A preset's lists add to those of its base."
        noun="preset"
        path={PATHS.presets}
        defaults={{ extends: 'default', policy: {} }}
        columns={[
          { title: 'Preset', cell: ({ name }) => <Titled title={name} /> },
          { title: 'Base', cell: (preset) => preset.extends ?? 'None' },
          { title: 'Sets', cell: ({ policy }) => <Chips values={Object.keys(policy as object).map(words)} most={4} /> },
        ]}
        fields={[
          { name: 'name', label: 'Name', isHalf: true },
          {
            name: 'extends',
            label: 'Base',
            kind: 'one',
            options: usePresetOptions(),
            placeholder: 'None',
            blank: null,
            isHalf: true,
          },
          ...POLICY_FIELDS,
        ]}
      />
      <BuiltInPresets />
    </>
  );
}
