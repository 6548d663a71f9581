/** The nodes nearest the root, where a search spends most of its time, have a full transition table for ASCII. */
const DENSE_NODES = 1024;
const ASCII = 128;
const NONE = -1;

/**
 * An Aho-Corasick automaton in typed arrays, which keeps 100,000 words in a few megabytes. Nodes are numbered level by
 * level, so a node's children are neighbours, in the order of their labels.
 */
export class Automaton {
  private readonly label: Uint16Array;
  private readonly firstChild: Int32Array;
  private readonly fallback: Int32Array;
  /** The index of the word that ends at a node. */
  private readonly word: Int32Array;
  /** For each node, the nearest node at which a word ends: itself, or one on its chain of fallbacks. 0 means none. */
  private readonly output: Int32Array;
  private readonly dense: Int32Array;
  private denseNodes = 0;

  /** `words` must be sorted by UTF-16 unit, distinct and not empty. */
  constructor(words: readonly string[]) {
    const size = words.reduce((sum, word, index) => sum + word.length - sharedLength(word, words[index - 1] ?? ''), 1);
    this.label = new Uint16Array(size);
    this.firstChild = new Int32Array(size + 1);
    this.fallback = new Int32Array(size);
    this.word = new Int32Array(size).fill(NONE);
    this.output = new Int32Array(size);
    this.dense = new Int32Array(Math.min(size, DENSE_NODES) * ASCII);
    this.buildTrie(words, size);
    this.link(size);
  }

  /** The node reached by reading one more UTF-16 unit. A search starts at node 0. */
  step(from: number, unit: number): number {
    for (let node = from; ; node = this.fallback[node] ?? 0) {
      if (node < this.denseNodes && unit < ASCII) return this.dense[node * ASCII + unit] ?? 0;
      const child = this.childOf(node, unit);
      if (child !== 0 || node === 0) return child;
    }
  }

  endsAWord(node: number): boolean {
    return this.output[node] !== 0;
  }

  /** The indexes of the words that end at a node. */
  *wordsAt(node: number): Generator<number> {
    for (let at = this.output[node]; at; at = this.output[this.fallback[at] ?? 0]) yield this.word[at] ?? NONE;
  }

  private childOf(node: number, unit: number): number {
    let low = this.firstChild[node] ?? 0;
    let high = this.firstChild[node + 1] ?? 0;
    while (low < high) {
      const middle = (low + high) >> 1;
      const label = this.label[middle] ?? 0;
      if (label === unit) return middle;
      if (label < unit) low = middle + 1;
      else high = middle;
    }
    return 0;
  }

  /** Builds the trie breadth first. Each node stands for the range of sorted words that share its prefix. */
  private buildTrie(words: readonly string[], size: number): void {
    const [from, to, depths] = [new Int32Array(size), new Int32Array(size), new Int32Array(size)];
    to[0] = words.length;
    let count = 1;
    for (let node = 0; node < size; node += 1) {
      const depth = depths[node] ?? 0;
      const first = (this.firstChild[node] = count);
      for (let index = from[node] ?? 0; index < (to[node] ?? 0); index += 1) {
        const unit = words[index]?.charCodeAt(depth) ?? NaN;
        if (Number.isNaN(unit)) {
          this.word[node] = index;
          continue;
        }
        if (count === first || this.label[count - 1] !== unit) {
          [this.label[count], from[count], depths[count]] = [unit, index, depth + 1];
          count += 1;
        }
        to[count - 1] = index + 1;
      }
    }
    this.firstChild[size] = count;
  }

  private link(size: number): void {
    for (let node = 0; node < size; node += 1) {
      const fallback = this.fallback[node] ?? 0;
      this.output[node] = this.word[node] === NONE ? (this.output[fallback] ?? 0) : node;
      for (let child = this.firstChild[node] ?? 0; child < (this.firstChild[node + 1] ?? 0); child += 1) {
        this.fallback[child] = node === 0 ? 0 : this.step(fallback, this.label[child] ?? 0);
      }
      if (node >= DENSE_NODES) continue;
      for (let unit = 0; unit < ASCII; unit += 1) this.dense[node * ASCII + unit] = this.step(node, unit);
      this.denseNodes = node + 1;
    }
  }
}

function sharedLength(a: string, b: string): number {
  let length = 0;
  while (length < a.length && a[length] === b[length]) length += 1;
  return length;
}
