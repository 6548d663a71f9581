import { Search as Icon } from 'lucide-react';
import { Input, SearchField, type SearchFieldProps } from 'react-aria-components';

export function Search({
  label,
  ...props
}: { label: string } & Pick<SearchFieldProps, 'value' | 'onChange' | 'autoFocus'>) {
  return (
    <SearchField className="search" aria-label={label} {...props}>
      <Icon aria-hidden />
      <Input className="control" placeholder={label} />
    </SearchField>
  );
}

/** Whether every word of a search is somewhere in some texts, in any letter case. */
export function matches(search: string, ...texts: (string | null | undefined)[]): boolean {
  const all = texts.join(' ').toLowerCase();
  return search
    .toLowerCase()
    .split(/\s+/)
    .every((word) => all.includes(word));
}
