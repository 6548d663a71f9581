import { useList } from '../../api/hooks';
import { PATHS, useIdOptions, useNames } from '../../api/lookups';
import type { Agent, Key, Named, User } from '../../api/types';
import { Collection } from '../../forms/collection';
import { optionsOf } from '../../forms/spec';
import type { Tone } from '../../text/actions';
import { whole, words } from '../../text/format';
import { Chips, State } from '../../ui/badge';
import { Titled } from '../../ui/layout';

const STATUSES: Record<string, Tone> = { active: 'good', inactive: 'neutral', locked: 'bad' };

export function Users() {
  const groupName = useNames(PATHS.groups);
  return (
    <Collection<User>
      title="Users"
      about="Whom keys belong to. The keys of a locked or inactive user are refused."
      noun="user"
      path={PATHS.users}
      defaults={{ status: 'active' }}
      columns={[
        { title: 'User', cell: ({ name, email }) => <Titled title={name} detail={email} /> },
        { title: 'Groups', cell: ({ group_ids }) => <Chips values={group_ids.map(groupName)} most={4} /> },
        { title: 'Status', cell: ({ status }) => <State tone={STATUSES[status] ?? 'neutral'}>{words(status)}</State> },
      ]}
      fields={[
        { name: 'name', label: 'Name', isHalf: true },
        { name: 'email', label: 'Email', blank: null, isHalf: true },
        {
          name: 'group_ids',
          label: 'Groups',
          kind: 'many',
          options: useIdOptions(PATHS.groups),
          placeholder: 'None',
          blank: [],
        },
        { name: 'status', label: 'Status', kind: 'radios', options: optionsOf(Object.keys(STATUSES)) },
      ]}
    />
  );
}

export function Groups() {
  const users = useList<User>(PATHS.users, { aside: 'the list users' }).data;
  const keys = useList<Key>(PATHS.keys, { aside: 'the list keys' }).data;
  const among = (members: readonly (User | Key)[] | undefined, id: string) => (
    <Chips
      values={members?.filter(({ group_ids }) => group_ids.includes(id)).map(({ name }) => name) ?? []}
      most={3}
      none={members ? undefined : 'Unknown'}
    />
  );
  return (
    <Collection<Named>
      title="Groups"
      about="Rules and filters can apply to a group, or spare it."
      noun="group"
      path={PATHS.groups}
      columns={[
        { title: 'Group', cell: ({ name }) => <Titled title={name} /> },
        { title: 'Users', cell: ({ id }) => among(users, id) },
        { title: 'Keys', cell: ({ id }) => among(keys, id) },
      ]}
      fields={[{ name: 'name', label: 'Name' }]}
    />
  );
}

export function Agents() {
  return (
    <Collection<Agent>
      title="Agents"
      about="A key that is tied to an agent keeps to its tools and its cap."
      noun="agent"
      path={PATHS.agents}
      columns={[
        { title: 'Agent', cell: ({ name }) => <Titled title={name} /> },
        {
          title: 'Allowed tools',
          cell: ({ allowed_tools }) => (
            <Chips values={allowed_tools ?? []} most={4} none={allowed_tools ? 'None' : 'Any'} />
          ),
        },
        {
          title: 'Requests a month',
          kind: 'number',
          cell: ({ monthly_request_cap: cap }) => (cap === null ? 'No cap' : whole(cap)),
        },
      ]}
      fields={[
        { name: 'name', label: 'Name', isHalf: true },
        {
          name: 'monthly_request_cap',
          label: 'Requests a month',
          kind: 'number',
          placeholder: 'No cap',
          blank: null,
          isHalf: true,
        },
        {
          name: 'allowed_tools',
          label: 'Allowed tools',
          kind: 'lines',
          isCode: true,
          blank: [],
          unlimited: 'Allow any tool',
          hint: 'One on each line.',
        },
      ]}
    />
  );
}
