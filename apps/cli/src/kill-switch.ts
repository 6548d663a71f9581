import type { ModelSwitch, ProviderSwitch, ProviderSwitchDetail } from '@sallyport/contracts/http-api';
import { Settings, StartupError } from '@sallyport/platform/runtime';
import { printable } from './check/report';
import { ServerClient } from './server-client';

const PATH = '/api/admin/kill-switch';

type State = Pick<ModelSwitch, 'kill_switch_active' | 'disabled_reason'>;

function stateOf({ kill_switch_active, disabled_reason }: State): string {
  return kill_switch_active ? `DISABLED (${disabled_reason})` : 'enabled';
}

/** A provider reads as disabled only if no request can reach it. */
function rowsOf(detail: ProviderSwitchDetail, models: readonly ModelSwitch[]): { name: string; state: string }[] {
  const { provider, unlisted_models } = detail;
  const parts = [
    ...models.filter((model) => model.provider === provider),
    ...(unlisted_models ? [{ ...unlisted_models, model_id: '* (unlisted)' }] : []),
  ];
  const isMixed = new Set(parts.map(({ kill_switch_active }) => kill_switch_active)).size > 1;
  return [
    { name: printable(provider), state: isMixed ? 'partly disabled' : stateOf(detail) },
    ...parts.map((part) => ({ name: `  ${printable(`${provider}/${part.model_id}`)}`, state: stateOf(part) })),
  ];
}

export async function listSwitches(json = false): Promise<void> {
  const server = new ServerClient(new Settings(process.env));
  const summaries = await server.send<ProviderSwitch[]>('GET', `${PATH}/providers`);
  const providers = await Promise.all(
    summaries.map(({ provider }) =>
      server.send<ProviderSwitchDetail>('GET', `${PATH}/providers/${encodeURIComponent(provider)}`),
    ),
  );
  const models = await server.send<ModelSwitch[]>('GET', `${PATH}/models`);
  if (json) return console.log(JSON.stringify({ providers, models }));
  const rows = providers.flatMap((each) => rowsOf(each, models));
  const width = Math.max(...rows.map(({ name }) => name.length));
  console.log(
    rows.map(({ name, state }) => `${name.padEnd(width)}  ${state}`).join('\n') || 'The organization has no provider.',
  );
}

/** Talks to the kill switch alone, so that it works while the admin service does not. */
export async function turnSwitch(verb: 'disable' | 'enable', target: string, reason?: string): Promise<void> {
  const server = new ServerClient(new Settings(process.env));
  const name = target.trim();
  if (!name.includes('/')) {
    const answer = await server.send<Record<string, number>>(
      'POST',
      `${PATH}/providers/${encodeURIComponent(name)}/${verb}`,
      { reason },
    );
    const count = answer[`models_${verb}d`];
    return console.log(
      `${printable(name)} is ${verb}d; that changed ${count} catalogued model${count === 1 ? '' : 's'}.`,
    );
  }
  const models = await server.send<ModelSwitch[]>('GET', `${PATH}/models`);
  const model = models.find(({ provider, model_id }) => `${provider}/${model_id}` === name);
  if (!model)
    throw new StartupError(
      `${printable(name)} is not in the catalogue; an unlisted model is switched with its provider`,
    );
  await server.send('POST', `${PATH}/models/${model.id}/${verb}`, { reason });
  console.log(`${printable(name)} is ${verb}d.`);
}
