import fc from 'fast-check';
import { calibrate } from './calibration';
import { filesOf, PROFILES } from './profiles';

describe.each(PROFILES)('the profile $name', (profile) => {
  it('pins every file, and downloads at most 1 GB', () => {
    for (const { revision, sha256 } of filesOf(profile))
      expect(`${revision} ${sha256}`).toMatch(/^[\da-f]{40} [\da-f]{64}$/);
    expect(filesOf(profile).reduce((sum, { bytes }) => sum + bytes, 0)).toBeLessThan(1e9);
  });

  it('keeps the order of scores, from 0 to 1', () => {
    const models = [profile.ner, profile.injection, profile.toxicity];
    const lines = models.flatMap((model) =>
      Object.values(model.scores ?? [model]).map(({ calibration }) => calibration),
    );
    const raw = fc.double({ min: 0, max: 1, noNaN: true });
    for (const line of lines) {
      expect([calibrate(0, line), calibrate(1, line)]).toEqual([0, 1]);
      fc.assert(
        fc.property(raw, raw, (a, b) => calibrate(Math.min(a, b), line) <= calibrate(Math.max(a, b), line) + 1e-12),
      );
    }
  });
});

it('goes through its points, and takes no noise for a clean score', () => {
  expect([0.15, 0.3, 0.65].map((raw) => calibrate(raw, [[0.3, 0.6]]))).toEqual(
    [0.3, 0.6, 0.8].map((score) => expect.closeTo(score)),
  );
  expect(() => calibrate(NaN, [])).toThrow('no probability');
});
