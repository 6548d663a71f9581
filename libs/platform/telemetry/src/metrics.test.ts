import { WorkerPool } from '@sallyport/platform/runtime';
import { Metrics } from './metrics';

const metrics = new Metrics(
  'scanner',
  () => false,
  () => undefined,
);
const valueOf = async (name) => (await metrics.registry.getSingleMetric(`sallyport_${name}`)?.get())?.values[0].value;

it('gives series to a hundred catalogued models, and keeps those', () => {
  const labels = Array.from({ length: 150 }, (_, index) => metrics.modelLabel(`model-${index}`));
  expect([new Set(labels).size, labels[99], labels[100]]).toEqual([101, 'model-99', 'other']);
  expect([metrics.modelLabel('model-0'), metrics.modelLabel(undefined)]).toEqual(['model-0', 'unlisted']);
});

it('counts the work that a full queue refuses', async () => {
  const pool = new WorkerPool({ file: 'never-started.js', size: 2, queueLength: 0 });
  expect(await valueOf('queue_refusals_total')).toBe(0);
  await expect(pool.run({}, 'caller', { deadline: Infinity })).rejects.toMatchObject({ kind: 'unavailable' });
  expect(await valueOf('queue_refusals_total')).toBe(1);
});

it.each([
  ['fails', () => Promise.reject(new Error('down'))],
  ['hangs', () => new Promise(() => undefined)],
])('leaves out a reading that %s, and shows the others', async (_, backlog) => {
  metrics.state.add({ isReady: () => true, backlog: async () => ({ messages: 3, ageMs: 1500 }) });
  await metrics.state.refresh();
  expect(await valueOf('audit_backlog_age_seconds')).toBe(1.5);

  metrics.state.add({ backlog });
  jest.useFakeTimers();
  await Promise.all([metrics.state.refresh(), jest.runAllTimersAsync()]);
  jest.useRealTimers();
  expect([await valueOf('audit_backlog_age_seconds'), await valueOf('ready')]).toEqual([undefined, 1]);
});
