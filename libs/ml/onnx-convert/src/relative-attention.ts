import type { Layers } from './layers';

/** DeBERTa v3 tells distances under half of this apart exactly, and longer ones, up to `LONGEST`, on a log scale. */
const BUCKETS = 256;
const LONGEST = 512;

function bucketOf(distance: number): number {
  const [size, middle] = [Math.abs(distance), BUCKETS / 2];
  if (size <= middle) return distance;
  const share = Math.log(size / middle) / Math.log((LONGEST - 1) / middle);
  return Math.sign(distance) * (middle + Math.ceil(share * (middle - 1)));
}

/** What the distance between two tokens adds to their attention score in DeBERTa, for texts of up to 512 tokens. */
export class RelativeAttention {
  /** Of the sum of three scores: content to content, content to position, and position to content. */
  readonly scale: number;
  private readonly positions: string;
  private readonly headSize: number;
  /** The rows of `positions` for each offset from 1 - tokens to tokens - 1, as a query sees a key and the reverse. */
  private readonly rows: { readonly forward: string; readonly back: string };

  constructor(
    private readonly graph: Layers,
    prefix: string,
    private readonly heads: number,
    private readonly tokens: string,
  ) {
    this.positions = graph.norm(`${prefix}encoder.LayerNorm`, graph.table(`${prefix}encoder.rel_embeddings`));
    this.headSize = (graph.shapeOf(`${prefix}encoder.LayerNorm`)[0] ?? 0) / heads;
    this.scale = 1 / Math.sqrt(3 * this.headSize);
    const bounds = [
      graph.op('Sub', [graph.integers(LONGEST), tokens]),
      graph.op('Add', [graph.integers(LONGEST - 1), tokens]),
    ] as const;
    const rows = (sign: number): string => {
      const all = Array.from({ length: 2 * LONGEST - 1 }, (_, at) => BUCKETS + bucketOf(sign * (at - LONGEST + 1)));
      return graph.slice(graph.integers(...all), 0, ...bounds);
    };
    this.rows = { forward: rows(-1), back: rows(1) };
  }

  /** Of shape [1, heads, tokens, tokens]. Each side is a layer's name and its output. */
  biasOf(query: { name: string; value: string }, key: { name: string; value: string }): string {
    const { graph, rows } = this;
    const toPosition = this.scores(query.value, key.name, rows.forward);
    const toContent = graph.op('Transpose', [this.scores(key.value, query.name, rows.back)], { perm: [0, 1, 3, 2] });
    return graph.op('Add', [toPosition, toContent]);
  }

  /** Each token's content against its offset to every other. */
  private scores(content: string, projection: string, rows: string): string {
    const { graph, heads, headSize, tokens } = this;
    const byHead = (value: string): string =>
      graph.op('Transpose', [graph.reshape(value, -1, heads, headSize)], { perm: [1, 0, 2] });
    // The runtime works this out once, when it loads the graph.
    const scaled = graph.op('Mul', [
      graph.exact(projection, this.positions),
      graph.floats(Float32Array.of(this.scale)),
    ]);
    const offsets = graph.op('Gather', [byHead(scaled), rows], { axis: 1 });
    const all = graph.op('com.microsoft:FusedMatMul', [byHead(content), offsets], { transB: 1 });
    // Token i wants the offsets from -i on. Read in rows that are one shorter, each row starts one place earlier.
    const shifted = graph.slice(graph.reshape(all, heads, -1), 1, graph.op('Sub', [tokens, graph.integers(1)]), -1);
    return graph.slice(graph.reshape(shifted, 1, heads, tokens, -1), 3, 0, tokens);
  }
}
