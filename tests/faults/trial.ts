import { setTimeout as sleep } from 'node:timers/promises';
import { causeOf } from '@sallyport/platform/runtime';
import { bodyOf } from '../support/caller';
import { says } from '../support/chat-scripts';
import { eventually } from '../support/eventually';
import { MockProvider } from '../support/mock-provider';
import { newOrg, type Org } from '../support/org';
import type { Product } from '../support/product';
import { CARD } from '../support/samples';
import { streamed } from '../support/streamed';
import type { Fault } from './faults';
import { type Attempt, CHANGE, chatWith, DECISIONS, Traffic } from './traffic';

export interface Findings {
  /** Each broken promise, in words. Time is left to the caller to judge. */
  readonly problems: string[];
  readonly answered: number;
  readonly refused: number;
  /** Of the decisions, leaving out those at a gateway that was itself down. */
  readonly slowestMs: number;
  /** From the fault's end, so with a dead process's start, until every service has worked. */
  readonly recoveryMs: number;
}

const SWITCH = '/api/admin/kill-switch';
/** Half of the card, so that a stream which lets part of it go is caught too. */
const PART_OF_CARD = CARD.slice(0, 9);

/** Holds one fault for a while under load, in a new organization, and looks at what came of it. */
export async function trial(product: Product, fault: Fault, holdMs: number): Promise<Findings> {
  const mock = await MockProvider.start(says('It is ', CARD.slice(0, 12), CARD.slice(12), ', thank you.'));
  const org = await newOrg(product);
  const provider = { name: 'mock', kind: 'openai_compatible', base_url: mock.url, allow_unlisted_models: true };
  await org.admin.create('/api/admin/providers', provider);
  const addModel = (model_id: string): Promise<{ id: string }> =>
    org.admin.create('/api/admin/models', { provider: 'mock', model_id });
  const [off, late] = [await addModel('off'), await addModel('late')];
  const traffic = new Traffic(product.urls.map((url) => org.admin.at(url)));
  const silenced = product.urls[fault.silences ?? -1];
  const admin = org.admin.at(product.urls.find((url) => url !== silenced) ?? product.url);
  const disable = async ({ id }: { id: string }, model: string): Promise<void> => {
    bodyOf(await admin.post(`${SWITCH}/models/${id}/disable`, { reason: 'security_event' }));
    traffic.repeat(chatWith(model));
  };

  const problems: string[] = [];
  const noting = (what: string, work: Promise<unknown>): Promise<unknown> =>
    work.catch((error: unknown) => problems.push(`${what}: ${causeOf(error)}`));
  let recoveryMs: number;
  try {
    await disable(off, 'off');
    for (const call of [...DECISIONS, CHANGE]) traffic.repeat(call);
    await eventually(() => requireService(org, traffic));
    let endedAt = 0;
    await fault.during(product, async () => {
      await Promise.all([sleep(holdMs), fault.sparesSwitch && noting('the switch failed', disable(late, 'late'))]);
      endedAt = performance.now();
    });
    await noting(
      'service did not return',
      eventually(() => requireService(org, traffic)),
    );
    recoveryMs = performance.now() - endedAt;
    // A refusal during the fault says nothing of the switch, so ask again now that all is well.
    const last = await Promise.all(
      ['off', ...(fault.sparesSwitch ? ['late'] : [])].map((model) => traffic.once(chatWith(model))),
    );
    if (last.flat().some(({ text }) => !text.includes('provider_unavailable')))
      problems.push('a disabled model is not shown as one');
  } finally {
    await traffic.stop();
    mock.close();
  }

  const { attempts } = traffic;
  const reachable = attempts.filter(({ url }) => url !== silenced);
  const unclear = [
    ...attempts.filter(({ result }) => result === 'wrong'),
    ...reachable.filter(({ result }) => result === 'no answer'),
  ];
  if (mock.calls.some(({ text }) => text.includes(PART_OF_CARD))) problems.push('the card reached the provider');
  if (attempts.some(leaks)) problems.push('the card reached a client');
  if (mock.calls.some(({ body }) => body.model !== 'on')) problems.push('a disabled model was called');
  if (unclear[0])
    problems.push(
      `${unclear.length} got neither an answer nor a 503, such as ${unclear[0].call.name}: ${unclear[0].text}`,
    );
  await noting(
    'the log is wrong',
    eventually(() => requireRecords(org, attempts)),
  );

  const count = (result: Attempt['result']): number =>
    attempts.filter((each) => each.result === result && DECISIONS.includes(each.call)).length;
  const slowestMs = Math.max(0, ...reachable.filter(({ call }) => call !== CHANGE).map(({ ms }) => ms));
  return { problems, answered: count('answered'), refused: count('refused'), slowestMs, recoveryMs };
}

function leaks(attempt: Attempt): boolean {
  return `${attempt.text} ${streamed(attempt).content}`.includes(PART_OF_CARD);
}

/** Throws unless every route answers at every gateway, a change commits, and the switch and the log can be read. */
async function requireService(org: Org, traffic: Traffic): Promise<void> {
  const attempts = (await Promise.all([...DECISIONS, CHANGE].map((call) => traffic.once(call)))).flat();
  const failed = attempts.find(({ result }) => result !== 'answered');
  if (failed) throw new Error(`${failed.call.name}: ${failed.text}`);
  bodyOf(await org.admin.get(`${SWITCH}/providers`));
  await org.recordOf({ requestId: attempts[0]?.requestId ?? '' });
}

/** Throws unless each answered request has one record, no other has two, and the chain verifies. */
async function requireRecords({ admin }: Org, attempts: readonly Attempt[]): Promise<void> {
  const exported = await admin.get('/api/admin/audit-logs/export?format=ndjson');
  bodyOf(exported);
  const counts = new Map<string | undefined, number>();
  for (const line of exported.text.split('\n').filter(Boolean)) {
    const { request_id } = JSON.parse(line) as { request_id: string };
    counts.set(request_id, (counts.get(request_id) ?? 0) + 1);
  }
  const wrong = attempts.filter(({ result, requestId }) => {
    const records = counts.get(requestId) ?? 0;
    return requestId !== undefined && (result === 'answered' ? records !== 1 : records > 1);
  });
  if (wrong.length > 0) throw new Error(`${wrong.length} of ${attempts.length} requests lack exactly one record`);
  const chain = bodyOf(await admin.get<{ ok: boolean }>('/api/admin/audit-logs/verify'));
  if (!chain.ok) throw new Error(`the chain is broken: ${JSON.stringify(chain)}`);
}
