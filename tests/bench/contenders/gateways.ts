import { randomUUID } from 'node:crypto';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { packageFile } from '@sallyport/platform/runtime';
import { freePorts } from '../../support/product';
import type { BenchOptions, Figure } from '../scenario';
import type { Own } from '../scope';
import { absence } from '../targets';
import { type Contender, type ContenderName, isSetup } from './contender';
import { installed, orUnavailable, Unavailable } from './install';
import { Program } from './program';
import { type Provider, startProvider } from './provider';
import { Tenant } from './sallyport';

type Gateway = Exclude<ContenderName, 'presidio'>;
type Peer = Pick<Contender, 'url' | 'headers' | 'processes' | 'warmAfter'>;
type Start = (provider: Provider, own: Own, signal: AbortSignal) => Promise<Peer>;

const madeUpKey = (): string => `sk-${randomUUID()}`;

const direct: Start = ({ url }) => Promise.resolve({ url, headers: {}, processes: {} });

const bare: Start = async (provider, own) => {
  const port = await freePorts();
  const args = [packageFile('dist/dev/bench-bare.js'), String(port), provider.url];
  const program = own(new Program(process.execPath, args, { NODE_ENV: 'production' }));
  return { url: await program.listening(port), headers: {}, processes: program.processes };
};

/** Without its console and the log that feeds it. It has no telemetry. */
const portkey: Start = async (provider, own, signal) => {
  const script = join(await installed('portkey', signal), 'node_modules/@portkey-ai/gateway/build/start-server.js');
  const port = await freePorts();
  const args = ['--require', packageFile('dist/dev/bench-loopback.js'), script, `--port=${port}`, '--headless'];
  const program = own(new Program(process.execPath, args, { NODE_ENV: 'production' }));
  const headers = {
    authorization: `Bearer ${madeUpKey()}`,
    'x-portkey-provider': 'openai',
    'x-portkey-custom-host': `${provider.url}/v1`,
  };
  return { url: await program.listening(port), headers, processes: program.processes };
};

const LITELLM_ENVIRONMENT = {
  LITELLM_MODE: 'PRODUCTION',
  LITELLM_LOG: 'ERROR',
  LITELLM_TELEMETRY_DISABLED: 'true',
  // It would fetch each of these. Its tokenizers' files come with it.
  LITELLM_LOCAL_MODEL_COST_MAP: 'True',
  LITELLM_LOCAL_ANTHROPIC_BETA_HEADERS: 'True',
  LITELLM_LOCAL_AUTOROUTER_PRESETS: 'True',
  LITELLM_LOCAL_BLOG_POSTS: 'True',
  LITELLM_LOCAL_POLICY_TEMPLATES: 'True',
};

/** One process, like the others, in its production mode, with no database and no callbacks. */
const litellm: Start = async (provider, own, signal) => {
  const folder = await installed('litellm', signal);
  const [port, key, config] = [await freePorts(), madeUpKey(), join(folder, 'config.yaml')];
  const litellm_params = { model: 'openai/m', api_base: `${provider.url}/v1`, api_key: madeUpKey() };
  writeFileSync(config, JSON.stringify({ model_list: [{ model_name: 'mock/m', litellm_params }] }));
  const args = ['--config', config, '--host', '127.0.0.1', '--port', String(port), '--num_workers', '1'];
  const env = { ...LITELLM_ENVIRONMENT, LITELLM_MASTER_KEY: key };
  const program = own(new Program(join(folder, 'bin/litellm'), args, env));
  const url = await program.listening(port);
  return { url, headers: { authorization: `Bearer ${key}` }, processes: program.processes, warmAfter: 300 };
};

const PEERS = { direct, bare, portkey, litellm };

async function start(name: Gateway, provider: Provider, own: Own, signal: AbortSignal): Promise<Contender> {
  if (isSetup(name)) return Tenant.start(name, provider, own);
  return { ...(await PEERS[name](provider, own, signal)), name, provider, inspects: false, sent: 0 };
}

/** Starts one provider, and in front of it those of `names` that the run includes. The direct call is always among them. */
export async function startGateways(
  names: readonly Gateway[],
  { contenders, signal }: BenchOptions,
  own: Own,
): Promise<{ gateways: Contender[]; absences: Figure[] }> {
  const provider = await startProvider(own);
  const field = { gateways: [] as Contender[], absences: [] as Figure[] };
  for (const name of names.filter((each) => each === 'direct' || contenders.includes(each))) {
    signal.throwIfAborted();
    const started = await orUnavailable(start(name, provider, own, signal));
    if (started instanceof Unavailable) field.absences.push(absence(name, started.message));
    else field.gateways.push(started);
  }
  return field;
}
