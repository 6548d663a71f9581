import { sample } from './samples';
import { isPlaceholder, looksGenerated } from './secrets';

test.each(['${TOKEN}', '$TOKEN', '{{ vault.token }}', '<token>', '%TOKEN%', '[REDACTED]', '****', 'your-key-here'])(
  '%s is a placeholder',
  (value) => {
    expect(isPlaceholder(value)).toBe(true);
  },
);

test.each(['getAccessTokenFromCache', 'billing_token_v2', 'OAUTH2_CLIENT_SECRET', 'token-based-auth'])(
  '%s is a name',
  (value) => {
    expect(looksGenerated(value)).toBe(false);
  },
);

test('random strings of the lengths that tokens have look generated', () => {
  const tokens = Array.from({ length: 100 }, (_, extra) => sample(24 + extra));
  expect(tokens.filter((token) => !looksGenerated(token))).toEqual([]);
});
