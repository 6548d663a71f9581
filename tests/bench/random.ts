/** A whole number from 0 to just under `count`. */
export type Choose = (count: number) => number;

/** Seeded choices. Neighbouring seeds give unrelated ones. */
export function choices(seed: number): Choose {
  let state = Math.imul(seed + 1, 0x2c1b3c6d);
  return (count) => {
    state = (state + 0x9e3779b9) | 0;
    let mixed = Math.imul(state ^ (state >>> 16), 0x85ebca6b);
    mixed = Math.imul(mixed ^ (mixed >>> 13), 0xc2b2ae35);
    return ((mixed ^ (mixed >>> 16)) >>> 0) % count;
  };
}

export function oneOf(list: ArrayLike<string>, choose: Choose): string {
  return list[choose(list.length)] ?? '';
}

export function digits(length: number, choose: Choose): string {
  return Array.from({ length }, () => choose(10)).join('');
}
