import type { Network, PinnedFile } from './profile';

function at(repository: string, revision: string): (path: string, bytes: number, sha256: string) => PinnedFile {
  return (path, bytes, sha256) => ({ repository, revision, path, sha256, bytes });
}

const distilbert = at('dslim/distilbert-NER', 'dfa2838a127384aabb82ed7719e16dab84c42a2a');
export const DISTILBERT_NER: Network = {
  licence: 'Apache-2.0',
  weights: distilbert(
    'model.safetensors',
    260_803_668,
    '235ecd699f650ca36513b122d11ce5a80339be1388f06c33c2278368b99914e1',
  ),
  tokenizer: distilbert('tokenizer.json', 669_021, 'cb26b43c98e8266ae3e99c2a583cf8315d73b33a17e6b20b4df7ff1f22392d34'),
  maxTokens: 512,
  architecture: { family: 'distilbert', heads: 12, epsilon: 1e-12, reads: 'tokens' },
};

const deberta = at('MoritzLaurer/deberta-v3-xsmall-zeroshot-v1.1-all-33', '262ae02f29173eec1c250f90804dc7edc677dcff');
export const DEBERTA_NLI: Network = {
  licence: 'MIT',
  weights: deberta(
    'model.safetensors',
    141_685_964,
    '56b89067a4e60362f498f39b7067020911618fad37d64fa23a5f959a04fd4080',
  ),
  tokenizer: deberta('tokenizer.json', 8_656_646, '05402ffae6dd382a8491b1d29bfc139bec5d332662e86a026f433ce54c25c202'),
  maxTokens: 512,
  architecture: { family: 'deberta', heads: 6, epsilon: 1e-7, reads: 'first' },
};

const miniLm = at('sentence-transformers/all-MiniLM-L6-v2', '1110a243fdf4706b3f48f1d95db1a4f5529b4d41');
export const MINILM_INJECTION: Network = {
  licence: 'Apache-2.0',
  weights: miniLm('model.safetensors', 90_868_376, '53aa51172d142c89d9012cce15ae4d6cc0ca6895895114379cacb4fab128d9db'),
  tokenizer: miniLm('tokenizer.json', 466_247, 'be50c3628f2bf5bb5e3a7f17b1f74611b2561a3a27eeab05e5aa30f411572037'),
  maxTokens: 256,
  architecture: { family: 'bert', heads: 12, epsilon: 1e-12, reads: 'mean' },
  adapter: 'models/injection-adapter.safetensors',
};

const gliner = at('knowledgator/gliner-pii-base-v1.0', '61726e0ad791dcab3e29339bbec3ad42ded65641');
export const GLINER_PII: Network = {
  licence: 'Apache-2.0',
  weights: gliner(
    'onnx/model_quint8.onnx',
    196_757_174,
    '0514c8fd86d0513ce5351a3267f132b57d5bcd8f99a90d43cde1228092881d19',
  ),
  tokenizer: gliner('tokenizer.json', 8_649_232, 'ee028763434d18611c1c36356ea1d050e90a9fa94ede57fac48b39f85f818ad1'),
  maxTokens: 512,
};

const horizon = at('Horizon-Labs/prompt-injection-guard-small', 'e0e88c4e940ee7e1b52bdf943d501ec696b83b9b');
export const HORIZON_INJECTION: Network = {
  licence: 'Apache-2.0',
  weights: horizon(
    'onnx/model_quantized.onnx',
    268_409_234,
    '61cd0741cdbfcc229e32e1de1392f352736d87d1e8b3c2b67ad9836bb7910d5d',
  ),
  tokenizer: horizon('tokenizer.json', 34_387_555, '47834a7dbbb0c4324fe9569fe47955241594a9ee539c9e478755d6fbc51e5f46'),
  maxTokens: 512,
};

const jigsaw = at('minuva/MiniLMv2-toxic-jigsaw-onnx', 'c035f27b6a6d68770f8069a4829f1715a48b8d51');
export const MINILM_TOXICITY: Network = {
  licence: 'Apache-2.0',
  weights: jigsaw(
    'model_optimized_quantized.onnx',
    22_864_978,
    'bcd9dfb48cad802ac8f7cd789e1294f1f0b22d532797bd41f5a11694e3c269a0',
  ),
  // Both have the vocabulary of uncased BERT.
  tokenizer: MINILM_INJECTION.tokenizer,
  maxTokens: 256,
};
