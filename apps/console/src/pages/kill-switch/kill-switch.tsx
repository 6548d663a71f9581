import type { ProviderSwitch } from '@sallyport/contracts/http-api';
import { Power } from 'lucide-react';
import { useState } from 'react';
import { Link } from 'wouter';
import { useList } from '../../api/hooks';
import { PATHS } from '../../api/lookups';
import { Page } from '../../ui/layout';
import { Empty, Loaded } from '../../ui/states';
import { ProviderCard, REFRESH_MS } from './provider-card';
import { SwitchDialog, type Switching } from './switch-dialog';

export default function KillSwitch() {
  const providers = useList<ProviderSwitch>(`${PATHS.killSwitch}/providers`, { everyMs: REFRESH_MS });
  const [switching, setSwitching] = useState<Switching>();
  return (
    <Page title="Kill switch" about="Stop requests to a provider or a model, on every gateway at once.">
      <Loaded query={providers}>
        {(items) =>
          items.length > 0 ? (
            items.map((state) => <ProviderCard key={state.provider} state={state} onSwitch={setSwitching} />)
          ) : (
            <div className="card">
              <Empty icon={Power} title="There is nothing to switch off">
                <Link href="/console/access?tab=providers">Add a provider</Link> to send requests through the proxy.
              </Empty>
            </div>
          )
        }
      </Loaded>
      {switching && <SwitchDialog {...switching} onClose={() => setSwitching(undefined)} />}
    </Page>
  );
}
