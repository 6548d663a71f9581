import type { Rule } from '../../rule';
import { amid, HEX, sample } from '../support/samples';
import { vendorKey, type VendorKey } from './vendor-key';

const KEYS: readonly VendorKey[] = [
  {
    name: 'stripe-secret-key',
    is: 'A Stripe secret or restricted key',
    pattern: /[sr]k_(?:live|test|prod|org)_[a-zA-Z\d]{16,}/,
    samples: () => [`sk_live_${sample(24)}`, `rk_test_${sample(99)}`],
  },
  {
    name: 'stripe-webhook-secret',
    is: 'A webhook signing secret of Stripe or Svix',
    pattern: /whsec_[a-zA-Z\d+/]{32,}={0,2}/,
    samples: () => [`whsec_${sample(32)}`],
  },
  {
    name: 'square-token',
    is: 'A Square access token or application secret',
    pattern: /sq0(?:atp|csp|csb)-[\w-]{22,}/,
    samples: () => [`sq0atp-${sample(22)}`, `sq0csp-${sample(43)}`],
  },
  {
    name: 'braintree-access-token',
    is: 'A PayPal Braintree access token',
    pattern: /access_token\$(?:production|sandbox)\$[\da-z]{16}\$[\da-f]{32}/,
    samples: () => [`access_token$production$${sample(16, HEX)}$${sample(32, HEX)}`],
  },
  {
    name: 'shopify-token',
    is: 'A Shopify access token or shared secret',
    pattern: /shp(?:at|ca|pa|ss)_[\da-fA-F]{32,}/,
    samples: () => [`shpat_${sample(32, HEX)}`],
  },
  {
    name: 'plaid-access-token',
    is: 'A Plaid access token',
    pattern: /access-(?:sandbox|development|production)-[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}/,
    samples: () => [`access-production-${[8, 4, 4, 4, 12].map((length) => sample(length, HEX)).join('-')}`],
  },
  {
    name: 'flutterwave-secret-key',
    is: 'A Flutterwave secret key',
    pattern: /FLWSECK(?:_TEST)?-[\da-f]{32}[\da-z-]*-X/,
    samples: () => [`FLWSECK-${sample(32, HEX)}-X`],
  },
];

export const paymentKeyRules: readonly Rule[] = [
  ...KEYS.map(vendorKey),
  {
    name: 'square-access-token',
    type: 'API_KEY',
    category: 'credential',
    description: "A Square access token of the newer form, after the vendor's name. Much base64 opens the same way.",
    pattern: /\bEAAA[\w+=-]{60}/,
    notFollowedBy: /[\w+/=-]/,
    confidence: { bare: 0, inContext: 0.9 },
    context: { words: ['square', 'squareup'], withinChars: 40, side: 'before' },
    examples: () => ({
      finds: [amid('Square gave us ', `EAAA${sample(60)}`, '.')],
      ignores: [{ text: `The icon is EAAA${sample(60)}`, because: 'nothing ties it to Square' }],
    }),
  },
];
