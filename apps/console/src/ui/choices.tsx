import type { ReactNode } from 'react';
import { Tab, TabList, TabPanel, Tabs, ToggleButton, ToggleButtonGroup } from 'react-aria-components';
import { useSearchParams } from 'wouter';

/** One of some choices, kept in the URL. The first is the default. */
export function useChoice<Id extends string>(
  name: string,
  choices: Readonly<Record<Id, unknown>>,
): [Id, (id: Id) => void] {
  const [query, setQuery] = useSearchParams();
  const ids = Object.keys(choices) as Id[];
  return [ids.find((id) => id === query.get(name)) ?? (ids[0] as Id), (id) => setQuery({ [name]: id })];
}

interface SegmentsProps<Id extends string> {
  readonly label: string;
  readonly choices: Readonly<Record<Id, { readonly title: string }>>;
  readonly value: Id;
  readonly onChange: (id: Id) => void;
}

export function Segments<Id extends string>({ label, choices, value, onChange }: SegmentsProps<Id>) {
  return (
    <ToggleButtonGroup
      className="segments"
      aria-label={label}
      disallowEmptySelection
      selectedKeys={[value]}
      onSelectionChange={([id]) => onChange(id as Id)}
    >
      {(Object.keys(choices) as Id[]).map((id) => (
        <ToggleButton key={id} id={id}>
          {choices[id].title}
        </ToggleButton>
      ))}
    </ToggleButtonGroup>
  );
}

export function PageTabs({
  label,
  tabs,
}: {
  label: string;
  tabs: Record<string, { title: string; content: ReactNode }>;
}) {
  const [current, choose] = useChoice('tab', tabs);
  return (
    <Tabs className="stack" selectedKey={current} onSelectionChange={(id) => choose(String(id))}>
      <TabList className="tabs" aria-label={label}>
        {Object.entries(tabs).map(([id, { title }]) => (
          <Tab key={id} id={id}>
            {title}
          </Tab>
        ))}
      </TabList>
      <TabPanel key={current} id={current} className="stack">
        {tabs[current]?.content}
      </TabPanel>
    </Tabs>
  );
}
