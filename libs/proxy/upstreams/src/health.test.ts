import { HealthMonitor } from './health';

describe('the health monitor', () => {
  let now;
  let health;
  const fail = (times) => Array.from({ length: times }, () => health.failed('m'));
  beforeEach(() => {
    now = 0;
    health = new HealthMonitor(() => now);
  });

  it('takes one model out at its fifth failure in a row', () => {
    fail(4);
    expect(health.succeeded('m')).toBe(false);
    expect(fail(6)).toEqual([false, false, false, false, true, false]);
    expect([health.admits('m'), health.admits('other')]).toEqual([false, true]);
  });

  it('lets one probe through after each rest, which doubles up to a minute', () => {
    fail(5);
    for (const seconds of [5, 10, 20, 40, 60, 60]) {
      now += seconds * 1000 - 1;
      expect(health.admits('m')).toBe(false);
      now += 1;
      expect([health.admits('m'), health.admits('m')]).toEqual([true, false]);
      fail(1);
    }
  });

  it('brings a model back when it answers', () => {
    fail(5);
    expect([health.succeeded('m'), health.admits('m'), health.admits('m')]).toEqual([true, true, true]);
  });
});
