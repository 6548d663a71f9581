import { Settings } from '@sallyport/platform/runtime';
import { Dispatcher } from './dispatcher';

jest.mock('@sallyport/proxy/upstreams', () => ({
  ...jest.requireActual('@sallyport/proxy/upstreams'),
  isSwitchedOff: ({ isOff }) => isOff,
}));

it.each([false, true])('asks the kill switch again after a long request has been written (off: %s)', async (isOff) => {
  const target = { provider: { name: 'mock' }, model: 'large', isOff: false };
  const org = { id: 'org', version: 1, catalog: { chainOf: () => [target], current: () => target } };
  const dispatcher = new Dispatcher({ isCurrent: true, findOrg: () => org }, {}, new Settings({}));
  const passage = {
    exchange: { principal: { org } },
    requested: target,
    ruling: { decision: { action: 'ALLOW' } },
    signal: new AbortController().signal,
    skipped: [],
    follow: () => undefined,
  };
  const send = jest.fn(async () => 'answer');
  const written = () => Promise.resolve().then(() => void (target.isOff = isOff));
  const outcome = await dispatcher.dispatch(passage, () => ({ written: written(), send })).catch(String);
  expect(outcome).toMatch(isOff ? 'mock/large is switched off' : 'answer');
  expect(send).toHaveBeenCalledTimes(isOff ? 0 : 1);
  await dispatcher.onApplicationShutdown();
});
