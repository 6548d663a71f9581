import { SOURCES } from '@sallyport/contracts/proto';
import { PATHS, useIdOptions, useNames } from '../../api/lookups';
import type { ContentFilter } from '../../api/types';
import { Collection } from '../../forms/collection';
import { optionsOf, type Values } from '../../forms/spec';
import { Chips, OnOff } from '../../ui/badge';
import { Titled } from '../../ui/layout';

const TYPES = [
  { value: 'keyword_block', label: 'Keywords', hint: 'Block exact words.' },
  { value: 'topic_block', label: 'Topics', hint: 'Block by meaning. Needs the models.' },
  { value: 'custom_instruction', label: 'Instruction', hint: 'Add system text.' },
];
const SCOPES = [
  { value: 'org', label: 'Everyone' },
  { value: 'group', label: 'One group' },
];

const isOf =
  (...types: string[]) =>
  ({ filter_type }: Values): boolean =>
    types.includes(filter_type as string);

export function ContentFilters() {
  const groupName = useNames(PATHS.groups);
  return (
    <Collection<ContentFilter>
      title="Content filters"
      about="Words and topics that are blocked, and instructions that are added to requests."
      noun="filter"
      path={PATHS.filters}
      defaults={{
        filter_type: 'keyword_block',
        scope: 'org',
        priority: 100,
        enabled: true,
        config: { whole_word: true },
      }}
      columns={[
        { title: 'Filter', cell: ({ name, description }) => <Titled title={name} detail={description} /> },
        { title: 'Kind', cell: ({ filter_type }) => TYPES.find(({ value }) => value === filter_type)?.label },
        {
          title: 'Holds',
          cell: ({ config }) =>
            config.instruction ? (
              <span className="clip">{config.instruction}</span>
            ) : (
              <Chips values={config.keywords ?? config.topics ?? []} most={3} />
            ),
        },
        { title: 'For', cell: ({ group_id }) => (group_id ? groupName(group_id) : 'Everyone') },
        { title: 'State', cell: ({ enabled }) => <OnOff isOn={enabled} /> },
      ]}
      fields={[
        { name: 'name', label: 'Name', isHalf: true },
        { name: 'description', label: 'Description', blank: null, isHalf: true },
        { name: 'filter_type', label: 'Kind', kind: 'radios', options: TYPES },
        {
          name: 'config.keywords',
          label: 'Keywords',
          kind: 'lines',
          hint: 'One on each line.',
          when: isOf('keyword_block'),
        },
        { name: 'config.whole_word', label: 'Whole words only', kind: 'switch', when: isOf('keyword_block') },
        { name: 'config.topics', label: 'Topics', kind: 'lines', hint: 'One on each line.', when: isOf('topic_block') },
        { name: 'config.instruction', label: 'Instruction', kind: 'area', when: isOf('custom_instruction') },
        {
          name: 'config.sources',
          label: 'Sources',
          kind: 'many',
          options: optionsOf(SOURCES),
          placeholder: 'All but system text',
          when: isOf('keyword_block', 'topic_block'),
        },
        { name: 'scope', label: 'For', kind: 'one', options: SCOPES, isHalf: true },
        {
          name: 'group_id',
          label: 'Group',
          kind: 'one',
          options: useIdOptions(PATHS.groups),
          blank: null,
          isHalf: true,
          when: ({ scope }) => scope === 'group',
        },
        { name: 'priority', label: 'Priority', kind: 'number', hint: 'Lower numbers come first.', isHalf: true },
        { name: 'enabled', label: 'On', kind: 'switch' },
      ]}
    />
  );
}
