// `npm run footprint`: the memory of each of the chart's workloads, run as the deployment tests run them. Linux only.
import { readFileSync } from 'node:fs';
import { Settings } from '@sallyport/platform/runtime';
import { table } from '../docs/markdown';
import { bodyOf, Caller } from '../support/caller';
import { says } from '../support/chat-scripts';
import { attachment, fixture } from '../support/files';
import { childrenOf } from '../support/mesh';
import { MockProvider } from '../support/mock-provider';
import { modelEnvironment } from '../support/model-environment';
import { render } from './chart';
import { LocalNode } from './local-node';
import { named, valuesOf, workloadsOf } from './objects';
import type { Pod } from './pod';

const CALLERS = 16;
const ROUNDS = 60;
const PROMPT = 'Please summarise the minutes of the meeting, and list what was agreed about the roof. '.repeat(24);

const VALUES = {
  tls: { enabled: true },
  models: { download: false, cache: { existingClaim: 'models' } },
  egress: { privateRanges: ['127.0.0.1/32'] },
};

/** Of a process and its children. PostgreSQL's share their buffers, so there each page is counted once. */
function mebibytesOf({ pid, workload }: Pod): number {
  const field = new RegExp(`^${workload.component === 'postgresql' ? 'Pss' : 'Rss'}: +(\\d+)`, 'm');
  const kibibytes = (each: number): number => {
    try {
      return Number(field.exec(readFileSync(`/proc/${each}/smaps_rollup`, 'utf8'))?.[1] ?? 0);
    } catch {
      return 0;
    }
  };
  return pid ? Math.round([pid, ...childrenOf(pid)].reduce((sum, each) => sum + kibibytes(each), 0) / 1024) : 0;
}

async function load(operator: Caller, provider: MockProvider): Promise<void> {
  const fields = { name: 'mock', kind: 'openai_compatible', allow_unlisted_models: true, base_url: provider.url };
  await operator.create('/api/admin/providers', fields);
  const calls = async (): Promise<void> => {
    for (let round = 0; round < ROUNDS; round += 1) {
      const messages = [{ role: 'user', content: PROMPT }];
      bodyOf(await operator.post('/v1/chat/completions', { model: 'mock/any', messages, stream: round % 2 === 0 }));
      bodyOf(await operator.post('/api/v1/verify', { prompt: PROMPT }));
      bodyOf(await operator.post('/v1/redact', { tool_name: 'read', result: PROMPT, policy_preset: 'finance' }));
    }
  };
  await Promise.all(Array.from({ length: CALLERS }, calls));
}

async function main(): Promise<void> {
  const [node, provider] = [new LocalNode(), await MockProvider.start(says('It was ', 'agreed.'))];
  const peaks = new Map<Pod, number>();
  const sample = (): void => {
    for (const pod of node.pods) peaks.set(pod, Math.max(peaks.get(pod) ?? 0, mebibytesOf(pod)));
  };
  const sampler = setInterval(sample, 1000);
  try {
    node.objects = await render(VALUES);
    node.claims.set('models', new Settings(modelEnvironment()).modelHost.dir);
    const workloads = workloadsOf(node.objects).filter(({ kind }) => kind !== 'Pod');
    await node.settle(...workloads.map((each) => node.start(each)));
    const idle = node.pods.map(mebibytesOf);
    const { SALLYPORT_ADMIN_KEY } = valuesOf(named(node.objects, 'Secret/sallyport-keys'));
    const operator = new Caller(node.pod('gateway').url('http'), SALLYPORT_ADMIN_KEY);
    await load(operator, provider);
    sample();
    const rows = node.pods.map((pod, index) => [pod.workload.component, `${idle[index] || ''}`, `${peaks.get(pod)}`]);
    const attachments = [attachment('application/pdf', fixture('scan.pdf'))];
    await operator.post('/api/v1/verify', { prompt: 'Read this.', attachments });
    sample();
    rows.push(['scanner, reading a scanned PDF', '', `${peaks.get(node.pod('scanner'))}`]);
    console.log(table(['Workload', 'At rest, MiB', 'Peak, MiB'], rows));
  } finally {
    clearInterval(sampler);
    provider.close();
    await node.close();
  }
}

void main();
