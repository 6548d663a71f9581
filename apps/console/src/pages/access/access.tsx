import { useCan } from '../../api/session';
import { PageTabs } from '../../ui/choices';
import { Page } from '../../ui/layout';
import { Keys, Orgs } from './keys';
import { Agents, Groups, Users } from './people';
import { Models, Providers } from './providers';
import { Sinks } from './sinks';

const TABS = {
  keys: { title: 'Keys', content: <Keys /> },
  users: { title: 'Users', content: <Users /> },
  groups: { title: 'Groups', content: <Groups /> },
  agents: { title: 'Agents', content: <Agents /> },
  providers: { title: 'Providers', content: [<Providers key="providers" />, <Models key="models" />] },
  sinks: { title: 'SIEM sinks', content: <Sinks /> },
};
const OPERATORS_TABS = { ...TABS, orgs: { title: 'Organizations', content: <Orgs /> } };

export default function Access() {
  return (
    <Page title="Access" about="Who may call the gateway, and what it connects to.">
      <PageTabs label="Access" tabs={useCan('operator') ? OPERATORS_TABS : TABS} />
    </Page>
  );
}
