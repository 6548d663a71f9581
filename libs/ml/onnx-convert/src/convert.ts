import { Layers, type Precision } from './layers';
import { RelativeAttention } from './relative-attention';
import type { StoredTensor, Weights } from './safetensors';

/** The facts about a model that cannot be read from its weights. */
export interface Architecture {
  readonly family: keyof typeof FAMILIES;
  readonly heads: number;
  readonly epsilon: number;
  /** What the classifier reads: each token, their mean, or the first through DeBERTa's pooler. */
  readonly reads: 'tokens' | 'mean' | 'first';
}

const BERT = {
  prefix: '',
  layers: 'encoder.layer',
  query: 'attention.self.query',
  key: 'attention.self.key',
  value: 'attention.self.value',
  mix: 'attention.output.dense',
  mixNorm: 'attention.output.LayerNorm',
  widen: 'intermediate.dense',
  narrow: 'output.dense',
  endNorm: 'output.LayerNorm',
};

/** The three families have the same layers under other names. */
const FAMILIES = {
  bert: BERT,
  deberta: {
    ...BERT,
    prefix: 'deberta.',
    query: 'attention.self.query_proj',
    key: 'attention.self.key_proj',
    value: 'attention.self.value_proj',
  },
  distilbert: {
    prefix: 'distilbert.',
    layers: 'transformer.layer',
    query: 'attention.q_lin',
    key: 'attention.k_lin',
    value: 'attention.v_lin',
    mix: 'attention.out_lin',
    mixNorm: 'sa_layer_norm',
    widen: 'ffn.lin1',
    narrow: 'ffn.lin2',
    endNorm: 'output_layer_norm',
  },
};

/** The table with a row for each token id. It is most of a small model's size, so it is left out of the graph. */
export function wordEmbeddingsOf({ family }: Architecture, weights: Weights): StoredTensor {
  return weights.get(`${FAMILIES[family].prefix}embeddings.word_embeddings.weight`);
}

/**
 * Builds an ONNX model that turns `inputs_embeds`, the word embeddings of one unpadded text, into `logits`. The weights
 * may include an adapter, which has low-rank updates and a classifier.
 */
export function toOnnx(architecture: Architecture, weights: Weights, precision: Precision): Buffer {
  const { family, heads, epsilon, reads } = architecture;
  const graph = new Layers(weights, epsilon, precision);
  const names = FAMILIES[family];
  const words = graph.input('inputs_embeds', wordEmbeddingsOf(architecture, weights).shape[1] ?? 0);
  const tokens = graph.op('Shape', [words], { start: 1, end: 2 });
  const relative = family === 'deberta' ? new RelativeAttention(graph, names.prefix, heads, tokens) : undefined;

  let hidden = embed(graph, `${names.prefix}embeddings`, words, tokens);
  for (let layer = 0; ; layer += 1) {
    const at = (part: keyof typeof BERT): string => `${names.prefix}${names.layers}.${layer}.${names[part]}`;
    if (!graph.has(at('query'))) break;
    const project = (part: keyof typeof BERT) => ({ name: at(part), value: graph.linear(at(part), hidden) });
    const [query, key, value] = [project('query'), project('key'), project('value')];
    const attended = graph.op(
      'com.microsoft:MultiHeadAttention',
      [query.value, key.value, value.value, '', '', relative?.biasOf(query, key) ?? ''],
      { num_heads: heads, ...(relative && { scale: { float: relative.scale } }) },
    );
    hidden = graph.norm(at('mixNorm'), graph.linear(at('mix'), attended), hidden);
    const wide = graph.gelu(graph.linear(at('widen'), hidden));
    hidden = graph.norm(at('endNorm'), graph.linear(at('narrow'), wide), hidden);
  }

  if (reads === 'mean') hidden = graph.op('ReduceMean', [hidden], { axes: [1] });
  if (reads === 'first') hidden = graph.gelu(graph.exact('pooler.dense', graph.slice(hidden, 1, 0, 1)));
  graph.output('logits', graph.exact('classifier', hidden));
  return graph.toBytes();
}

function embed(graph: Layers, name: string, words: string, tokens: string): string {
  let sum = words;
  // Each token has its own position, and all are of the first type.
  for (const [table, rows] of [
    ['position', tokens],
    ['token_type', 1],
  ] as const) {
    const own = `${name}.${table}_embeddings`;
    if (graph.has(own)) sum = graph.op('Add', [sum, graph.slice(graph.table(own), 0, 0, rows)]);
  }
  return graph.norm(`${name}.LayerNorm`, sum);
}
