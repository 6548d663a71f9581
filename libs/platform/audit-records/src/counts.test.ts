import { contributionsOf } from './counts';

const FAILED = { error: 'provider_error' };

describe("a model's failures", () => {
  it.each([
    [FAILED, ['p/m']],
    [{ ...FAILED, provider_status: 401 }, ['p/m']],
    [{ ...FAILED, provider_status: 403 }, ['p/m']],
    [{ ...FAILED, provider_status: 404 }, ['p/m']],
    [{ ...FAILED, provider_status: 400 }, []],
    [{ ...FAILED, skipped: [{ model: 'p/m', reason: 'failed' }] }, ['p/m']],
    [{ ...FAILED, skipped: [{ model: 'p/first', reason: 'failed' }] }, ['p/first', 'p/m']],
    [{ outcome: 'BLOCK' }, []],
  ])('in %j are %j', (fields, models) => {
    const all = contributionsOf({ provider: 'p', model: 'm', latency_ms: 1, ...fields });
    expect(all.filter(([dimension]) => dimension === 'model_failures').map(([, model]) => model)).toEqual(models);
  });
});
