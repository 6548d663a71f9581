import type { Rule } from '../../rule';
import { amid, CAPITALS, DIGITS, HEX, sample } from '../support/samples';
import { looksGenerated } from '../support/secrets';
import { vendorKey, type VendorKey } from './vendor-key';

const KEYS: readonly VendorKey[] = [
  {
    name: 'aws-bedrock-api-key',
    is: 'An Amazon Bedrock API key',
    pattern: /(?:\bABSK|bedrock-api-key-)[a-zA-Z\d+/]{100,}={0,2}/,
    samples: () => [`ABSK${sample(112)}`],
  },
  {
    name: 'google-api-key',
    is: 'A Google Cloud, Maps or Gemini API key',
    pattern: /\b(?:AIza[\w-]{35,}|AQ\.[\w-]{50,})/,
    samples: () => [`AIza${sample(35)}`, `AQ.${sample(50)}`],
  },
  {
    name: 'google-oauth-client-secret',
    is: 'A Google OAuth client secret',
    pattern: /GOCSPX-[\w-]{28,}/,
    samples: () => [`GOCSPX-${sample(28)}`],
  },
  {
    name: 'google-oauth-token',
    is: 'A Google OAuth access or refresh token',
    pattern: /\b(?:ya29\.(?:[a-z]\.)?|1\/\/0)[\w-]{40,}/,
    samples: () => [`ya29.${sample(70)}`, `1//0${sample(60)}`],
  },
  {
    name: 'azure-client-secret',
    is: 'A Microsoft Entra client secret',
    pattern: /[\w~.-]{3}\dQ~[\w~.-]{30,33}[\w~-]/,
    samples: () => [`${sample(3)}8Q~${sample(34)}`],
  },
  {
    name: 'azure-marked-key',
    is: 'A key that bears the mark of an Azure service, such as Search or Functions',
    pattern:
      /\b(?:[a-zA-Z\d]{52}JQQJ9[9DH][a-zA-Z\d]{26}(?:[a-zA-Z\d]{2}==)?|[a-zA-Z\d]{42}AzSe[a-zA-Z\d]{6}\b)|[\w-]{44}AzFu[\w-]{6}==/,
    samples: () => [
      `${sample(52)}JQQJ99${sample(26)}`,
      `${sample(42)}AzSe${sample(6)}`,
      `${sample(44)}AzFu${sample(6)}==`,
    ],
  },
  {
    name: 'alibaba-access-key-id',
    is: 'An Alibaba Cloud access key ID',
    pattern: /\bLTAI[a-zA-Z\d]{12,20}\b/,
    samples: () => [`LTAI${sample(20)}`],
  },
  {
    name: 'tencent-secret-id',
    is: 'A Tencent Cloud secret ID',
    pattern: /\bAKID[a-zA-Z\d]{32}\b/,
    samples: () => [`AKID${sample(32)}`],
  },
  {
    name: 'digitalocean-token',
    is: 'A DigitalOcean personal, OAuth or refresh token',
    pattern: /do[opr]_v1_[\da-f]{64,}/,
    samples: () => [`dop_v1_${sample(64, HEX)}`],
  },
  {
    name: 'databricks-token',
    is: 'A Databricks personal access token',
    pattern: /\bdapi[\da-f]{32}(?:-\d)?\b/,
    samples: () => [`dapi${sample(32, HEX)}`],
  },
  {
    name: 'vault-token',
    is: 'A HashiCorp Vault service, batch or recovery token',
    pattern: /\bhv[sbr]\.[\w-]{24,}/,
    samples: () => [`hvs.${sample(90)}`],
  },
  {
    name: 'terraform-cloud-token',
    is: 'An HCP Terraform API token',
    pattern: /\b[a-zA-Z\d]{14}\.atlasv1\.[\w=-]{60,}/,
    samples: () => [`${sample(14)}.atlasv1.${sample(67)}`],
  },
  {
    name: 'heroku-api-key',
    is: 'A Heroku API key',
    pattern: /HRKU-[\w-]{36,}/,
    samples: () => [`HRKU-AA${sample(58)}`],
  },
  {
    name: 'netlify-token',
    is: 'A Netlify access token',
    pattern: /\bnf[pcoub]_\w{36,}/,
    samples: () => [`nfp_${sample(36)}`, `nfp_${sample(20)}_${sample(15)}`],
  },
  {
    name: 'supabase-key',
    is: 'A Supabase access token or secret key',
    pattern: /\bsbp_(?:oauth_)?[\da-z]{40,}|sb_secret_[\w-]{30,}/,
    samples: () => [`sbp_${sample(40, HEX)}`, `sbp_oauth_${sample(40, HEX)}`, `sb_secret_${sample(31)}`],
  },
  {
    name: 'planetscale-token',
    is: 'A PlanetScale password or token',
    pattern: /pscale_(?:pw|tkn|oauth)_[\w=.-]{31,}[\w=-]/,
    samples: () => [`pscale_pw_${sample(43)}`, `pscale_tkn_${sample(20)}.${sample(22)}`],
  },
  {
    name: 'doppler-token',
    is: 'A Doppler token',
    pattern: /\bdp\.(?:pt|ct|sa|scim|audit|st(?:\.[\w-]+)?)\.[a-zA-Z\d]{40,}/,
    samples: () => [`dp.pt.${sample(43)}`, `dp.st.dev.${sample(43)}`],
  },
  {
    name: 'pulumi-token',
    is: 'A Pulumi access token',
    pattern: /\bpul-[\da-f]{40,}/,
    samples: () => [`pul-${sample(40, HEX)}`],
  },
  {
    name: 'tailscale-key',
    is: 'A Tailscale key',
    pattern: /tskey-[a-z]+-\w+-\w{20,}/,
    samples: () => [`tskey-auth-${sample(12)}-${sample(32)}`],
  },
  {
    name: 'grafana-token',
    is: 'A Grafana API key, or a service account or cloud token',
    pattern: /glsa_[a-zA-Z\d]{32}_[\da-fA-F]{8}|\b(?:glc_[a-zA-Z\d+/]{32,}|eyJrIjoi[a-zA-Z\d]{70,})={0,2}/,
    samples: () => [`glsa_${sample(32)}_${sample(8, HEX)}`, `glc_${sample(60)}`, `eyJrIjoi${sample(80)}`],
  },
  {
    name: 'new-relic-api-key',
    is: 'A New Relic user or insert key',
    pattern: /NRAK-[A-Z\d]{27,}|NRII-[\w-]{32,}/,
    samples: () => [`NRII-${sample(32)}`, `NRAK-${sample(27, CAPITALS + DIGITS)}`],
  },
  {
    name: 'sentry-token',
    is: 'A Sentry user or organization token',
    pattern: /sntry[us]_[\w+/=]{60,}/,
    samples: () => [`sntryu_${sample(64, HEX)}`],
  },
];

const CREDENTIAL = { category: 'credential', confidence: 0.98 } as const;

export const cloudKeyRules: readonly Rule[] = [
  {
    ...CREDENTIAL,
    name: 'aws-access-key-id',
    type: 'API_KEY',
    description: 'An AWS access key ID, long-lived or temporary.',
    pattern: /(?:AKIA|ASIA|ABIA|ACCA)[A-Z\d]{16}/,
    validate: (value) => !/X{8}/.test(value),
    notPrecededBy: /[A-Z\d]$/,
    notFollowedBy: /[A-Z\d]/,
    examples: () => ({
      finds: [
        amid('Use ', `AKIA${sample(16, `${CAPITALS}234567`)}`, ' here'),
        amid('_', `ASIA${sample(16, CAPITALS)}`, '_'),
      ],
      ignores: [
        { text: `AKIA${'X'.repeat(16)}`, because: 'masked' },
        { text: `EUR${'ASIA'}${sample(16, CAPITALS)}`, because: 'part of a longer word' },
      ],
    }),
  },
  {
    ...CREDENTIAL,
    name: 'aws-secret-access-key',
    type: 'API_KEY',
    description: 'Forty characters of base64 after words for an AWS secret, or after an access key ID.',
    pattern: /(?:(?:\b|_)aws|secret[ _-]?access|A[KS]IA[A-Z\d]{15})[\s\S]{0,40}?[^a-z\d+/](?<value>[a-z\d+/]{40})/i,
    notFollowedBy: /[a-z\d+/=]/i,
    // A commit has one case, and a path has words between its slashes.
    validate: (value) =>
      /[A-Z]/.test(value) && /[a-z]/.test(value) && !/[a-z]{4}\/[a-z]{3,}\//.test(value) && looksGenerated(value),
    confidence: 0.9,
    examples: () => ({
      finds: [
        amid('The AWS secret is ', `${sample(20)}/${sample(19)}`, '.'),
        amid(`AKIA${sample(16, CAPITALS)},`, sample(40)),
      ],
      ignores: [
        { text: `aws-cli at ${sample(40, HEX)}`, because: 'a commit' },
        { text: `id ${sample(40)}`, because: 'nothing ties it to AWS' },
      ],
    }),
  },
  {
    ...CREDENTIAL,
    name: 'gcp-service-account',
    type: 'SECRET',
    description: "The key ID in a Google Cloud service account's file. The key itself is found as a private key.",
    pattern: /private_key_id["']?\s{0,3}[:=]\s{0,3}["']?(?<value>[\da-f]{40})\b/,
    examples: () => ({
      finds: [amid('{"type": "service_account", "private_key_id": "', sample(40, HEX), '"}')],
      ignores: [{ text: '{"private_key_id": "KEY_ID"}', because: 'a template' }],
    }),
  },
  {
    ...CREDENTIAL,
    name: 'azure-storage-key',
    type: 'SECRET',
    description: 'The key in an Azure Storage, Cosmos DB or Service Bus connection string.',
    pattern: /(?:Account|SharedAccess)Key ?= ?(?<value>[a-z\d+/]{40,}={0,2})/i,
    validate: looksGenerated,
    examples: () => ({
      finds: [amid('AccountName=shop;AccountKey=', `${sample(86)}==`, ';EndpointSuffix=core.windows.net')],
      ignores: [{ text: 'AccountName=shop;AccountKey=<key>', because: 'a template' }],
    }),
  },
  {
    ...CREDENTIAL,
    name: 'azure-sas-token',
    type: 'SECRET',
    description: 'The signature of an Azure shared access signature, or of a Teams or Power Automate workflow URL.',
    pattern: /\bsig=(?<value>(?:[\w+/-]|%2[bf]){43}(?:=|%3d)?)/i,
    validate: looksGenerated,
    notFollowedBy: /[a-z\d]/i,
    examples: () => ({
      finds: [
        amid('/a.txt?sv=2022-11-02&sp=r&sig=', `${sample(20)}%2B${sample(22)}%3D`, '&sr=b'),
        amid('/invoke?sv=1.0&sig=', `${sample(20)}_-${sample(21)}`),
      ],
      ignores: [{ text: '/a.txt?sv=2022-11-02&sig=<signature>', because: 'a template' }],
    }),
  },
  {
    ...CREDENTIAL,
    name: 'presigned-url-signature',
    type: 'SECRET',
    description: 'The signature of a presigned Amazon S3 or Google Cloud Storage URL.',
    pattern: /X-(?:Amz|Goog)-Signature=(?<value>[\da-f]{64,})/i,
    examples: () => ({
      finds: [amid('/a.txt?X-Amz-Expires=60&X-Amz-Signature=', sample(64, HEX))],
      ignores: [{ text: 'X-Amz-Signature=${signature}', because: 'a template' }],
    }),
  },
  ...KEYS.map(vendorKey),
];
