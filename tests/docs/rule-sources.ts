import { BUILT_IN_RULES } from '@sallyport/detection/rules';
import { table } from './markdown';

/** By reference, the rules whose format was compared with it. A rule that is in no list is shown as unchecked. */
const COMPARED: Readonly<Record<string, string>> = {
  'python-stdnum 2.2, by running both on random numbers': `
    routing-number-us ssn-us ein-us itin-us sin-ca curp-mx rfc-mx rfc-mx-company cpf-br cnpj-br rut-cl cuit-ar utr-uk
    ppsn-ie tax-id-de nir-fr dni-es codice-fiscale-it bsn-nl national-number-be ahv-ch pesel-pl personnummer-se
    fodselsnummer-no cpr-dk hetu-fi vat-id-eu krn-kr my-number-jp resident-id-cn aadhaar-in pan-in nric-my
    national-id-th tfn-au national-id-za national-id-il national-id-tr nhs-number-uk imei`,
  "python-stdnum's patterns and its copy of the IBAN registry": 'iban swift-bic ssn-us-unformatted',
  "Microsoft Purview's definitions": `
    passport-au passport-de passport-ie passport-it passport-ru passport-se passport-us emirates-id-ae hkid-hk`,
  'Presidio 2.2': `
    nino-uk driving-licence-uk brn-kr tin-ph npi-us dea-us medicare-mbi-us medicare-au passport-es passport-kr passport-za`,
  'validator.js 13': `
    passport-gb passport-ca passport-in passport-jp passport-nz passport-fr passport-pl passport-cn passport-sg
    passport-ph passport-my passport-mx passport-br passport-nl national-id-tw
    credit-card-luhn postal-code-us postal-code-uk postal-code-ca`,
  "Microsoft's patterns for its own keys": 'azure-client-secret azure-marked-key azure-storage-key nuget-api-key',
  'gitleaks 8.30': `
    aws-access-key-id aws-bedrock-api-key google-api-key alibaba-access-key-id digitalocean-token databricks-token
    vault-token terraform-cloud-token heroku-api-key planetscale-token pulumi-token grafana-token new-relic-api-key
    sentry-token github-token github-fine-grained-token gitlab-token atlassian-api-token npm-token pypi-token
    rubygems-api-key artifactory-token postman-api-key linear-api-key anthropic-api-key openai-api-key huggingface-token
    perplexity-api-key slack-token slack-webhook teams-webhook telegram-bot-token twilio-api-key sendgrid-api-key
    mailgun-api-key mailchimp-api-key brevo-api-key notion-token airtable-token stripe-secret-key square-token
    shopify-token plaid-access-token flutterwave-secret-key private-key-age`,
  'TruffleHog or Kingfisher': `
    google-oauth-client-secret google-oauth-token netlify-token doppler-token tailscale-key bitbucket-app-password
    docker-hub-token circleci-token groq-api-key xai-api-key replicate-api-token langsmith-api-key nvidia-api-key
    discord-bot-token discord-webhook square-access-token`,
  'Other public code and pages': `
    clabe-mx alien-number-us nric-sg sss-ph passport-mrz ndc-us azure-sas-token tencent-secret-id supabase-key
    openrouter-api-key pinecone-api-key stripe-webhook-secret braintree-access-token`,
};

/** These have no outside issuer. They go by a label or by general syntax. */
const WITHOUT_ISSUER = `
  bank-account-number card-security-code medical-record-number health-plan-member-id sallyport-api-key
  connection-string-password password-assignment password-in-text secret-assignment postal-code-labelled
  phone-labelled date-of-birth`;

const namesIn = (list: string): string[] => list.trim().split(/\s+/);
const codes = (names: readonly string[]): string => names.map((name) => `\`${name}\``).join(', ');

export function sourcesSection(): string {
  const placed = [...Object.values(COMPARED), WITHOUT_ISSUER].flatMap(namesIn);
  const unknown = placed.filter((name) => !BUILT_IN_RULES.some((rule) => rule.name === name));
  if (unknown.length > 0) throw new Error(`no rule is named ${unknown.join(', ')}`);
  const unchecked = BUILT_IN_RULES.filter(({ name, category }) => category !== 'attack' && !placed.includes(name));
  const rows = Object.entries(COMPARED).map(([source, list]) => [source, codes(namesIn(list))]);
  return `## What the formats were checked against

Apart from Microsoft's keys, the formats were compared with other projects' descriptions, and not with the issuers' own
documents. A rule may accept more than its reference, and a variant that the reference lacks is unchecked. \`krn-kr\` and
\`rfc-mx\` leave out a check digit, \`fodselsnummer-no\` checks the second of its two, and \`tfn-au\` differs from
python-stdnum on numbers of eight digits.

${table(['Compared with', 'Rules'], [...rows, ['**Nothing**', codes(unchecked.map(({ name }) => name))]])}`;
}
