import { type Role, roleCovers, ROLES } from '@sallyport/contracts/proto';
import { type ReactNode, useState } from 'react';
import { PATHS, useIdOptions, useNames } from '../../api/lookups';
import { useSession } from '../../api/session';
import type { Key, Org } from '../../api/types';
import { Collection } from '../../forms/collection';
import type { Values } from '../../forms/spec';
import { day, isPast, whole, words } from '../../text/format';
import { Badge, Chips, State } from '../../ui/badge';
import { Button } from '../../ui/button';
import { Code } from '../../ui/code';
import { Dialog } from '../../ui/dialog';
import { Titled } from '../../ui/layout';
import { Notice } from '../../ui/states';

const ROLE_HINTS: Record<Role, string> = {
  client: 'The decision routes and the proxy',
  reviewer: 'Also approvals and the audit log',
  admin: 'Everything in this organization',
  operator: 'Also creates organizations',
};

/** Shows the key that came in `field` of a creation's answer. */
function useShownOnce(field: string): [onCreated: (created: Values) => void, dialog: ReactNode] {
  const [created, setCreated] = useState<Values>();
  const close = (): void => setCreated(undefined);
  const dialog = created && (
    <Dialog title={`The key for ${String(created.name)}`} onClose={close}>
      <div className="dialog-body">
        <Notice tone="caution">Copy it now. Only its hash is stored, so it cannot be shown again.</Notice>
        <Code label="The new key">{String(created[field])}</Code>
      </div>
      <div className="dialog-foot">
        <Button kind="primary" onPress={close}>
          I have saved it
        </Button>
      </div>
    </Dialog>
  );
  return [setCreated, dialog];
}

function KeyState({ active, expires_at }: Pick<Key, 'active' | 'expires_at'>) {
  if (!active) return <State tone="neutral">Disabled</State>;
  if (isPast(expires_at)) return <State tone="bad">Expired</State>;
  return <State tone="good">{expires_at ? `Until ${day(expires_at)}` : 'Active'}</State>;
}

function limitsOf({ rate_limit_per_minute: rate, monthly_quota: quota }: Key): string {
  return (
    [rate !== null && `${whole(rate)} a minute`, quota !== null && `${whole(quota)} a month`]
      .filter(Boolean)
      .join(', ') || 'Default'
  );
}

export function Keys() {
  const session = useSession();
  const [onCreated, dialog] = useShownOnce('key');
  const [userName, agentName, groupName] = [useNames(PATHS.users), useNames(PATHS.agents), useNames(PATHS.groups)];
  const roles = ROLES.filter((role) => roleCovers(session.role, role)).map((value) => ({
    value,
    label: words(value),
    hint: ROLE_HINTS[value],
  }));
  const tiesOf = ({ user_id, agent_id, group_ids }: Key): string[] => [
    ...(user_id ? [`User: ${userName(user_id)}`] : []),
    ...(agent_id ? [`Agent: ${agentName(agent_id)}`] : []),
    ...group_ids.map((id) => `Group: ${groupName(id)}`),
  ];
  return (
    <>
      <Collection<Key>
        title="Keys"
        about="A key decides its caller's organization and role. Deleting one ends its sessions. Disabling one refuses them, but an idle one works again if it is enabled within the hour."
        noun="key"
        path={PATHS.keys}
        defaults={{ role: 'client', active: true }}
        loss="Whatever uses it is refused at once."
        onCreated={onCreated}
        columns={[
          {
            title: 'Key',
            cell: ({ id, name, created_at }) => (
              <Titled
                title={name}
                detail={id === session.key_id ? 'You are signed in with it' : `Created ${day(created_at)}`}
              />
            ),
          },
          {
            title: 'Role',
            cell: ({ role }) => (
              <Badge tone={role === 'client' ? 'neutral' : role === 'reviewer' ? 'info' : 'accent'}>
                {words(role)}
              </Badge>
            ),
          },
          { title: 'Tied to', cell: (key) => <Chips values={tiesOf(key)} most={3} /> },
          { title: 'Limits', cell: limitsOf },
          { title: 'State', cell: ({ active, expires_at }) => <KeyState active={active} expires_at={expires_at} /> },
        ]}
        fields={[
          { name: 'name', label: 'Name', isHalf: true },
          { name: 'role', label: 'Role', kind: 'one', options: roles, isHalf: true },
          {
            name: 'user_id',
            label: 'User',
            kind: 'one',
            options: useIdOptions(PATHS.users),
            placeholder: 'None',
            blank: null,
            isHalf: true,
          },
          {
            name: 'agent_id',
            label: 'Agent',
            kind: 'one',
            options: useIdOptions(PATHS.agents),
            placeholder: 'None',
            blank: null,
            isHalf: true,
          },
          {
            name: 'group_ids',
            label: 'Groups',
            kind: 'many',
            options: useIdOptions(PATHS.groups),
            placeholder: 'None',
            blank: [],
            isHalf: true,
          },
          { name: 'expires_at', label: 'Expires', kind: 'time', blank: null, isHalf: true },
          {
            name: 'rate_limit_per_minute',
            label: 'Requests a minute',
            kind: 'number',
            placeholder: 'Default',
            blank: null,
            isHalf: true,
          },
          {
            name: 'monthly_quota',
            label: 'Requests a month',
            kind: 'number',
            placeholder: 'No limit',
            blank: null,
            isHalf: true,
          },
          { name: 'active', label: 'Active', kind: 'switch' },
        ]}
      />
      {dialog}
    </>
  );
}

export function Orgs() {
  const [onCreated, dialog] = useShownOnce('admin_key');
  return (
    <>
      <Collection<Org>
        title="Organizations"
        about="Each has its own keys, policy and audit log. A new one comes with an admin key; sign in with that to manage it."
        noun="organization"
        path={PATHS.orgs}
        loss="Its keys stop working, and its configuration is erased."
        onCreated={onCreated}
        columns={[
          {
            title: 'Organization',
            cell: ({ name, is_default }) => <Titled title={name} detail={is_default && 'The default'} />,
          },
          { title: 'ID', cell: ({ id }) => <code>{id}</code> },
          { title: 'Created', cell: ({ created_at }) => day(created_at) },
        ]}
        fields={[{ name: 'name', label: 'Name' }]}
      />
      {dialog}
    </>
  );
}
