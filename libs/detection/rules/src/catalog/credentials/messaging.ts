import { CAPITALS, DIGITS, HEX, sample } from '../support/samples';
import { vendorKey, type VendorKey } from './vendor-key';

const KEYS: readonly VendorKey[] = [
  {
    name: 'slack-token',
    is: 'A Slack bot, user, app or refresh token',
    pattern: /(?:xoxe\.)?(?:xox[abcdeoprs]|xapp)-\d[a-zA-Z\d-]{16,}/,
    samples: () => [`xoxb-${sample(12, DIGITS)}-${sample(13, DIGITS)}-${sample(24)}`, `xapp-1-${sample(60)}`],
  },
  {
    name: 'slack-webhook',
    is: 'A Slack webhook URL',
    pattern: /(?:https:\/\/)?hooks\.slack\.com\/(?:services|workflows|triggers)\/[A-Z\d/]{16,}\/[a-zA-Z\d]{20,}/,
    samples: () => [`https://hooks.slack.com/services/T${sample(8, CAPITALS)}/B${sample(10, CAPITALS)}/${sample(24)}`],
  },
  {
    name: 'discord-bot-token',
    is: 'A Discord bot token',
    pattern: /\b[MNO][DTjz][a-zA-Z\d]{22,25}\.[\w-]{6}\.[\w-]{27,}/,
    samples: () => [`MT${sample(24)}.${sample(6)}.${sample(38)}`],
  },
  {
    name: 'discord-webhook',
    is: 'A Discord webhook URL',
    pattern: /(?:https:\/\/)?discord(?:app)?\.com\/api\/(?:v\d+\/)?webhooks\/\d{17,20}\/[\w-]{60,}/,
    samples: () => [
      `https://discord.com/api/webhooks/${sample(18, DIGITS)}/${sample(68)}`,
      `https://discord.com/api/v10/webhooks/${sample(19, DIGITS)}/${sample(68)}`,
    ],
  },
  {
    name: 'teams-webhook',
    is: 'The secret path of a Microsoft Teams webhook',
    pattern: /webhookb2\/[\da-f@-]{73}\/IncomingWebhook\/[\da-f]{32}\/[\w/-]{36,}/,
    samples: () => [
      `webhookb2/${sample(36, HEX)}@${sample(36, HEX)}/IncomingWebhook/${sample(32, HEX)}/${sample(36, HEX)}`,
    ],
  },
  {
    name: 'telegram-bot-token',
    is: 'A Telegram bot token',
    pattern: /\d{5,16}:AA[\w-]{32,}/,
    samples: () => [`${sample(10, DIGITS)}:AA${sample(33)}`, `${sample(6, DIGITS)}:AA${sample(33)}`],
  },
  {
    name: 'twilio-api-key',
    is: 'A Twilio API key',
    pattern: /\bSK[\da-f]{32}\b/,
    samples: () => [`SK${sample(32, HEX)}`],
  },
  {
    name: 'sendgrid-api-key',
    is: 'A SendGrid API key',
    pattern: /SG\.[\w-]{22}\.[\w-]{43,}/,
    samples: () => [`SG.${sample(22)}.${sample(43)}`],
  },
  {
    name: 'mailgun-api-key',
    is: 'A Mailgun API key',
    pattern: /\b(?:key-[\da-f]{32}|[\da-f]{32}-[\da-f]{8}-[\da-f]{8})\b/,
    samples: () => [`key-${sample(32, HEX)}`],
  },
  {
    name: 'mailchimp-api-key',
    is: 'A Mailchimp API key',
    pattern: /\b[\da-f]{32}-us\d{1,2}\b/,
    samples: () => [`${sample(32, HEX)}-us14`],
  },
  {
    name: 'brevo-api-key',
    is: 'A Brevo API or SMTP key',
    pattern: /x(?:key|smtp)sib-[\da-f]{64}-[a-zA-Z\d]{16}/,
    samples: () => [`xkeysib-${sample(64, HEX)}-${sample(16)}`],
  },
  {
    name: 'notion-token',
    is: 'A Notion integration token',
    pattern: /\b(?:ntn_[a-zA-Z\d]{46}|secret_[a-zA-Z\d]{43})\b/,
    samples: () => [`ntn_${sample(46)}`],
  },
  {
    name: 'airtable-token',
    is: 'An Airtable personal access token',
    pattern: /\bpat[a-zA-Z\d]{14}\.[\da-f]{64}/,
    samples: () => [`pat${sample(14)}.${sample(64, HEX)}`],
  },
];

export const messagingKeyRules = KEYS.map(vendorKey);
