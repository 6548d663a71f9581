import { z } from 'zod';
import { longList } from './long-list';

describe('longList', () => {
  const list = longList(z.string().trim());

  it('keeps every entry of a sound list', () => {
    expect(list.parse(Array(5000).fill(' a'))).toEqual(Array(5000).fill('a'));
  });

  it('describes only the first bad entries, each at its own place', () => {
    const { issues } = list.safeParse(['a', ...Array(100_000).fill(1)]).error;
    expect([issues.length, issues[0].path]).toEqual([20, [1]]);
  });
});
