import { Failover } from './failover';

jest.mock('@sallyport/proxy/upstreams', () => ({
  ...jest.requireActual('@sallyport/proxy/upstreams'),
  isSwitchedOff: ({ isOff }) => isOff,
}));

it.each([false, true])('asks the kill switch again after a request has been prepared (off: %s)', async (isOff) => {
  const target = { provider: { name: 'mock' }, model: 'large', isOff: false };
  const org = { id: 'org', version: 1, catalog: { chainOf: () => [target], current: () => target } };
  const failover = new Failover({ isCurrent: true, findOrg: () => org }, {}, {});
  const context = {
    exchange: { principal: { org }, responseHeaders: {} },
    requested: target,
    inspected: { decision: { action: 'ALLOW' } },
    signal: new AbortController().signal,
    skipped: [],
  };
  const call = jest.fn(async () => 'answer');
  const prepare = async () => void (target.isOff = isOff);
  const outcome = await failover.firstAnswer(context, { prepare, call }).catch(String);
  expect(outcome).toMatch(isOff ? 'mock/large is switched off' : 'answer');
  expect(call).toHaveBeenCalledTimes(isOff ? 0 : 1);
});
