import { setImmediate as tick } from 'node:timers/promises';
import { Replicas } from './replicas';

const KEYS = Array.from({ length: 60 }, (_, at) => `conversation ${at}`);

async function replicasAt(addresses, down = new Set()) {
  const connect = (address) => ({
    address,
    get isReady() {
      return !down.has(address);
    },
  });
  const replicas = new Replicas('inference:7000', connect, async () => addresses);
  expect(replicas.pick('before the lookup')).toBeUndefined();
  await tick();
  return (keys = KEYS) => keys.map((key) => replicas.pick(key)?.address);
}

it('spreads keys alike for every caller, and moves only those of a replica that is down', async () => {
  const down = new Set();
  const picks = await replicasAt(['10.0.0.1', '10.0.0.2', 'fd00::3'], down);
  const before = picks();
  expect(new Set(before)).toEqual(new Set(['10.0.0.1:7000', '10.0.0.2:7000', '[fd00::3]:7000']));
  expect((await replicasAt(['fd00::3', '10.0.0.2', '10.0.0.1']))()).toEqual(before);
  down.add('10.0.0.2:7000');
  expect(picks().map((address, at) => address === before[at])).toEqual(before.map((address) => !down.has(address)));
});

it('takes the replicas that are up in turn, and none when all are down', async () => {
  const down = new Set(['10.0.0.2:7000']);
  const picks = await replicasAt(['10.0.0.1', '10.0.0.2', '10.0.0.3'], down);
  const four = Array(4).fill(undefined);
  expect(picks(four)).toEqual(['10.0.0.3:7000', '10.0.0.1:7000', '10.0.0.3:7000', '10.0.0.1:7000']);
  down.add('10.0.0.1:7000').add('10.0.0.3:7000');
  expect(picks(four)).toEqual(four);
});
