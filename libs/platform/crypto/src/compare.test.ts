import { newApiKey } from './api-key';
import { secretMatcher } from './compare';

it('matches a secret, and nothing near it', () => {
  const secret = newApiKey();
  const candidates = [secret, '', secret.slice(0, -1), `${secret} `, secret.toUpperCase(), newApiKey()];
  expect(candidates.filter(secretMatcher(secret))).toEqual([secret]);
});
