import type { Rule } from '../../rule';
import { amid, sample } from '../support/samples';
import { isPlaceholder, looksGenerated } from '../support/secrets';

const encoded = (text: string, encoding: 'base64' | 'base64url' = 'base64url'): string =>
  Buffer.from(text).toString(encoding);

function isUserAndPassword(value: string): boolean {
  const password = /^[ -9;-~]*:([ -~]+)$/.exec(Buffer.from(value, 'base64').toString('latin1'))?.[1];
  return password !== undefined && !isPlaceholder(password);
}

export const tokenRules: readonly Rule[] = [
  {
    name: 'jwt',
    type: 'JWT',
    category: 'credential',
    description: 'A JSON Web Token, signed or encrypted.',
    pattern: /(?:eyJ|eyAi|ewo)[\w-]{10,}={0,2}\.(?:[\w-]*\.[\w-]+\.[\w-]+\.[\w-]{16,}|e[\w-]{2,}={0,2}\.[\w-]*)/,
    validate: (value) => /"(?:alg|typ)"/.test(Buffer.from(value.slice(0, value.indexOf('.')), 'base64url').toString()),
    confidence: 0.98,
    examples: () => ({
      finds: [
        amid('Use ', `${encoded('{"alg":"HS256"}')}.${encoded('{"sub":"42"}')}.${sample(43)}`, '. Then'),
        amid('', `${encoded('{"alg":"dir","enc":"A128GCM"}')}..${sample(16)}.${sample(30)}.${sample(22)}`),
      ],
      ignores: [{ text: `${encoded('{"page":2,"size":10}')}.example.com`, because: 'not the header of a token' }],
    }),
  },
  {
    name: 'bearer-token',
    type: 'BEARER_TOKEN',
    category: 'credential',
    description: 'The token of a bearer authorization.',
    pattern:
      /(?:\bbearer|authorization["']?: ?["']?(?:token|api-?key))[ \t]{1,4}(?<value>[\w~+/-][\w.~+/-]{10,}[\w~+/-]=*)/i,
    validate: looksGenerated,
    confidence: 0.9,
    yieldsTo: ['API_KEY', 'JWT'],
    examples: () => ({
      finds: [amid('Authorization: Bearer ', sample(32), '.'), amid('"Authorization": "Token ', sample(40), '"')],
      ignores: [
        { text: 'Authorization: Bearer $ACCESS_TOKEN', because: 'a variable' },
        { text: 'Authorization: Bearer YOUR_ACCESS_TOKEN', because: 'a placeholder' },
        { text: 'Use bearer authentication.', because: 'a word' },
      ],
    }),
  },
  {
    name: 'basic-authorization',
    type: 'SECRET',
    category: 'credential',
    description: 'A user and password in base64, as HTTP Basic authorization and Docker and npm settings hold them.',
    pattern: /(?:\bbasic[ \t]{1,4}|"auth": ?"|_auth ?= ?"?)(?<value>[a-z\d+/]{8,}={0,2})/i,
    validate: (value) => value.length % 4 === 0 && /.[A-Z\d]/.test(value) && isUserAndPassword(value),
    confidence: 0.95,
    examples: () => ({
      finds: [amid('Authorization: Basic ', encoded(`app:${sample(12)}`, 'base64'), '\n')],
      ignores: [{ text: 'Basic arithmetic, Basic JavaScript', because: 'words' }],
    }),
  },
];
