interface State {
  /** The length of the longest substring that leads here. */
  readonly length: number;
  readonly next: Map<number, State>;
  /** The suffix link: the state of the longest suffix that leads to a different state. */
  fallback?: State;
}

/** This is not a UTF-16 unit, so no match can run from one needle into the next. */
const SEPARATOR = -1;

/** Every substring of some needles, as a suffix automaton: building and searching both take linear time. */
export class Substrings {
  private readonly root: State = { length: 0, next: new Map() };

  constructor(needles: readonly string[]) {
    let last = this.root;
    for (const needle of needles) {
      for (let at = 0; at < needle.length; at += 1) last = this.extend(last, needle.charCodeAt(at));
      last = this.extend(last, SEPARATOR);
    }
  }

  /**
   * Reports each maximal part of a text that occurs in a needle and is at least `shortest` units long. Returns the
   * length of the longest such part at the end of the text, however short it is.
   */
  search(text: string, shortest: number, report: (start: number, end: number) => void): number {
    let state = this.root;
    let length = 0;
    for (let at = 0; at < text.length; at += 1) {
      const unit = text.charCodeAt(at);
      let next = state.next.get(unit);
      if (!next && length >= shortest) report(at - length, at);
      while (!next && state.fallback) {
        state = state.fallback;
        length = state.length;
        next = state.next.get(unit);
      }
      state = next ?? this.root;
      length = next ? length + 1 : 0;
    }
    if (length >= shortest) report(text.length - length, text.length);
    return length;
  }

  private extend(last: State, unit: number): State {
    const added: State = { length: last.length + 1, next: new Map(), fallback: this.root };
    let state: State | undefined = last;
    for (; state && !state.next.has(unit); state = state.fallback) state.next.set(unit, added);
    const target = state?.next.get(unit);
    if (!state || !target) return added;
    if (target.length === state.length + 1) {
      added.fallback = target;
      return added;
    }
    const split: State = { length: state.length + 1, next: new Map(target.next), fallback: target.fallback };
    for (; state?.next.get(unit) === target; state = state.fallback) state.next.set(unit, split);
    target.fallback = added.fallback = split;
    return added;
  }
}
