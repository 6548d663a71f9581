import { Check, ChevronDown } from 'lucide-react';
import { useState } from 'react';
import {
  Autocomplete,
  Button,
  type Key,
  Label,
  ListBox,
  ListBoxItem,
  Popover,
  Select,
  SelectValue,
  Text,
} from 'react-aria-components';
import { Chips } from '../ui/badge';
import { matches, Search } from '../ui/search';
import { type FieldProps, Notes, shared } from './field-parts';
import type { Option } from './spec';

const BLANK = '(blank)';
/** A longer list gets a search box. */
const SHORT_LIST = 10;

/** One of some options, or many. */
export function SelectField(props: FieldProps) {
  const { spec, value, onChange } = props;
  const { kind, label, placeholder, blank, other, options: given = [] } = spec;
  const [search, setSearch] = useState('');
  const typed = other?.pattern.test(search.trim()) ? [search.trim()] : [];
  const chosen = [value ?? []].flat().map(String);
  const options: Option[] = [
    ...(kind === 'one' && placeholder ? [{ value: BLANK, label: placeholder }] : []),
    ...given,
    // Such as a model outside the catalogue. It must not be lost by opening the form.
    ...[...new Set([...chosen, ...typed])]
      .filter((key) => !given.some((option) => String(option.value) === key))
      .map((key) => ({ value: key, label: key })),
  ];
  const optionOf = (key: Key): Option | undefined => options.find((option) => String(option.value) === key);
  const labels = chosen.map((key) => optionOf(key)?.label ?? '');
  const list = (
    <ListBox
      className="options"
      escapeKeyBehavior="none"
      renderEmptyState={() => <p className="muted">Nothing to choose</p>}
    >
      {options.map((option) => (
        <ListBoxItem key={String(option.value)} id={String(option.value)} textValue={option.label}>
          <Text slot="label">{option.label}</Text>
          <Check aria-hidden />
          {option.hint && <Text slot="description">{option.hint}</Text>}
        </ListBoxItem>
      ))}
    </ListBox>
  );
  const choose = (next: Key | Key[] | null): void => {
    const values = [next ?? []].flat().flatMap((key) => (key === BLANK ? [] : [optionOf(key)?.value]));
    onChange(values.length === 0 ? blank : kind === 'many' ? values : values[0]);
  };
  return (
    <Select
      {...shared(props)}
      allowsEmptyCollection
      selectionMode={kind === 'many' ? 'multiple' : 'single'}
      value={kind === 'many' ? chosen : (chosen[0] ?? null)}
      onChange={choose}
      onOpenChange={(isOpen) => isOpen && setSearch('')}
    >
      <Label>{label}</Label>
      <Button className="control select">
        <SelectValue>
          {kind === 'many' || chosen.length === 0 ? (
            <Chips values={labels} most={6} none={placeholder ?? 'Choose…'} />
          ) : (
            labels[0]
          )}
        </SelectValue>
        <ChevronDown aria-hidden />
      </Button>
      <Notes {...props} />
      <Popover className="popover" offset={4} maxHeight={360}>
        {other || options.length > SHORT_LIST ? (
          <Autocomplete inputValue={search} onInputChange={setSearch} filter={(text) => matches(search, text)}>
            <Search label={other?.prompt ?? 'Search'} autoFocus />
            {list}
          </Autocomplete>
        ) : (
          list
        )}
      </Popover>
    </Select>
  );
}
