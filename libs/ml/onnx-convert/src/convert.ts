import { TYPES } from './graph';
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
 *
 * A model that tags tokens can read several texts in a row, each as if it were alone. For each token, it also takes
 * `positions`, its place in its own text, and `texts`, that text's number.
 */
export function toOnnx(architecture: Architecture, weights: Weights, precision: Precision): Buffer {
  const { family, heads, epsilon, reads } = architecture;
  const graph = new Layers(weights, epsilon, precision, reads === 'tokens');
  const names = FAMILIES[family];
  const words = graph.input('inputs_embeds', wordEmbeddingsOf(architecture, weights).shape[1] ?? 0);
  const tokens = graph.op('Shape', [words], { start: 1, end: 2 });
  const relative = family === 'deberta' ? new RelativeAttention(graph, names.prefix, heads, tokens) : undefined;
  const positions = reads === 'tokens' ? graph.input('positions', 1) : undefined;
  const mask = positions && maskBetween(graph, graph.input('texts', 1));

  let hidden = embed(graph, `${names.prefix}embeddings`, words, tokens, positions);
  for (let layer = 0; ; layer += 1) {
    const at = (part: keyof typeof BERT): string => `${names.prefix}${names.layers}.${layer}.${names[part]}`;
    if (!graph.has(at('query'))) break;
    const project = (part: keyof typeof BERT) => ({ name: at(part), value: graph.linear(at(part), hidden) });
    const [query, key, value] = [project('query'), project('key'), project('value')];
    const attended = graph.op(
      'com.microsoft:MultiHeadAttention',
      [query.value, key.value, value.value, '', '', relative?.biasOf(query, key) ?? mask ?? ''],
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

/** An attention bias that keeps each token from seeing the tokens of other texts. */
function maskBetween(graph: Layers, texts: string): string {
  const distance = graph.op('Sub', [graph.reshape(texts, 1, 1, -1, 1), graph.reshape(texts, 1, 1, 1, -1)]);
  return graph.op('Mul', [graph.op('Abs', [distance]), graph.floats(Float32Array.of(-10_000))]);
}

function embed(graph: Layers, name: string, words: string, tokens: string, positions?: string): string {
  const [byPosition, byType] = [`${name}.position_embeddings`, `${name}.token_type_embeddings`];
  let sum = words;
  if (graph.has(byPosition)) {
    const rows = positions
      ? graph.op('Gather', [
          graph.table(byPosition),
          graph.op('Cast', [graph.reshape(positions, -1)], { to: TYPES.int64 }),
        ])
      : graph.slice(graph.table(byPosition), 0, 0, tokens);
    sum = graph.op('Add', [sum, rows]);
  }
  // All tokens are of the first type.
  if (graph.has(byType)) sum = graph.op('Add', [sum, graph.slice(graph.table(byType), 0, 0, 1)]);
  return graph.norm(`${name}.LayerNorm`, sum);
}
