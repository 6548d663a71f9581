import { BUILT_IN_RULES } from '@sallyport/detection/rules';

import { redact } from '../redact';
import { SEPARATOR } from './batch-scan';
import { select } from './compiled-profiles';
import { PROFILE_NAMES, PROFILES } from './profiles';

const redacted = (text, pii_profiles) =>
  JSON.parse(redact({ result: JSON.stringify(text), pii_profiles }).data.redacted_result);
const random = (length) =>
  Array.from({ length }, (_, at) => 'q7Lm2Xw9Rt4Vb8Nc3Zp6Hd1Kf5G'[(at * at + at * 5) % 27]).join('');

/** By label: what may stand before a value, the value, and a look-alike that is left alone. */
const CASES = {
  EMAIL: ['Write to ', 'desk@example.org', 'logo@2x.png'],
  PHONE: ['Try ', '(415) 555-0132', 'on 2026-03-12'],
  API_KEY: ['Use ', ['ghp', random(36)].join('_'), 'ghp_short'],
  BEARER_TOKEN: ['Bearer ', random(32), 'Bearer $ACCESS_TOKEN'],
  SECRET: ['password=', `${random(10)}7`, 'password=${DB_PASSWORD}'],
  CREDIT_CARD: ['Card ', '4111 1111 1111 1111', 'Card 4111 1111 1111 1112'],
  SSN: ['SSN ', '536-22-8147', 'See 536228147'],
  IBAN: ['Pay ', 'DE89 3704 0044 0532 0130 00', 'See DE00 3704 0044 0532 0130 00'],
  VAT_ID: ['VAT ', 'DE136695976', 'See DE136695976'],
  KRN: ['주민번호 ', '900101-1234567', 'See 901301-1234567'],
  BRN: ['사업자 ', '123-45-67891', 'See 123-45-67890'],
  ACCOUNT: ['계좌 ', '110-123-456789', 'Order 110-123-456789'],
  MY_NUMBER: ['個人番号 ', '1234 5678 9018', 'See 1234 5678 9018'],
  JP_PHONE: ['Try ', '090-1234-5678', 'See 090-1234-56789'],
  CN_ID: ['身份证 ', '11010519491231002X', 'See 110105194912310021'],
  CN_PHONE: ['Try ', '+86 138 0013 8000', '订单 13800138000'],
  AADHAAR: ['Aadhaar ', '2345 6789 0124', 'See 2345 6789 0123'],
  PAN: ['PAN ', 'ABCPE1234F', 'See ABCDE1234F'],
  SIN: ['SIN ', '130 692 544', 'Invoice 130 692 544'],
  TFN: ['TFN ', '123 456 782', 'It cost 123 456 782 EUR'],
  NINO: ['NINO ', 'AB123456C', 'See QQ123456C'],
  SG_NRIC: ['NRIC ', 'S1234567D', 'See S1234567A'],
  SG_PHONE: ['Try ', '+65 6123 4567', 'See 6123 4567'],
  CURP: ['CURP ', 'HEGG560427MVZRRL04', 'See HEGG560427MVZRRL05'],
  RFC: ['RFC ', 'GODE561231GR8', 'RFC 9110'],
  PH_TIN: ['TIN ', '123-456-789-000', 'See 123-456-789-000'],
  PH_SSS: ['SSS ', '34-1234567-8', 'See 34-1234567-8'],
  MY_NRIC: ['MyKad ', '900101-14-5678', 'See 900101-14-5678'],
  CPF: ['CPF ', '529.982.247-25', 'See 529.982.247-26'],
  CNPJ: ['CNPJ ', '11.222.333/0001-81', 'See 11.222.333/0001-82'],
};

const LABELS = PROFILE_NAMES.flatMap((profile) => PROFILES[profile].labels.map((entry) => ({ profile, ...entry })));

describe.each(LABELS)('$label', ({ profile, label, needsName, types = [], rules = [] }) => {
  const [before, value, lookAlike] = CASES[label];

  test('is found by its profile and by default, and not by another', () => {
    expect(redacted(before + value, [profile])).toBe(`${before}[${label}]`);
    expect(redacted(before + value)).toBe(`${before}[${label}]`);
    expect(redacted(before + value, [profile === 'uk' ? 'br' : 'uk'])).toBe(before + value);
  });

  test('leaves a look-alike alone', () => expect(redacted(lookAlike, [profile])).toBe(lookAlike));

  if (profile !== 'global-core') {
    test(needsName ? 'needs its name' : 'needs no name', () =>
      expect(redacted(value, [profile])).toBe(needsName ? value : `[${label}]`),
    );
  }

  test('names rules that exist', () => {
    expect(BUILT_IN_RULES.map(({ type }) => type)).toEqual(expect.arrayContaining(types));
    expect(BUILT_IN_RULES.map(({ name }) => name)).toEqual(expect.arrayContaining(rules));
  });
});

test.each([
  ['Aadhaar: ', '2345 6789 0123', 'AADHAAR'],
  ['aadhaarNumber=', '2345 6789 0123', 'AADHAAR'],
  ['VAT identification number: ', 'DE136695977', 'VAT_ID'],
])('%s%s is found despite its check digit', (before, value, label) =>
  expect(redacted(before + value)).toBe(`${before}[${label}]`),
);

test("without its country's profile a phone number has the general label", () => {
  expect(redacted('090-1234-5678 or +65 6123 4567', ['global-core'])).toBe('[PHONE] or [PHONE]');
});

test.each([
  ['sg', 'Phone ', '9123 4567', 'SG_PHONE'],
  ['jp', '電話 ', '09012345678', 'JP_PHONE'],
  ['jp', 'Try ', '045-123-4567', 'JP_PHONE'],
  ['kr', 'Account: ', '110-123-456789', 'ACCOUNT'],
  ['au', 'TFN ', '12 345 678', 'TFN'],
  ['mx', 'R.F.C. ', 'GODE-561231-GR8', 'RFC'],
  ['my', 'No. K/P ', '900101-14-5678', 'MY_NRIC'],
])('%s alone finds %s%s', (profile, before, value, label) =>
  expect(redacted(before + value, [profile])).toBe(`${before}[${label}]`),
);

test("a local number is not given a country that nobody asked for, nor another country's", () => {
  expect(redacted('Phone 9123 4567')).toBe('Phone [PHONE]');
  expect(redacted('Phone 010-1234-5678', ['jp', 'sg'])).toBe('Phone 010-1234-5678');
});

test('what no chosen profile covers is not taken for a phone number', () => {
  const text = 'Contact 192.168.100.200 about 536-22-8147';
  expect(redacted(text, ['global-core'])).toBe(text);
});

test('eleven bare digits are a Chinese mobile number in Chinese text, or when that profile is asked for', () => {
  expect([redacted('13800138000'), redacted('13800138000', ['cn']), redacted('请打13800138000')]).toEqual([
    '13800138000',
    '[CN_PHONE]',
    '请打[CN_PHONE]',
  ]);
});

test('web tokens and private keys have the labels of their kind', () => {
  const jwt = [
    ...['{"alg":"HS256"}', '{"sub":"42"}'].map((part) => Buffer.from(part).toString('base64url')),
    random(43),
  ].join('.');
  const edge = (word) => `-----${word} ${['PRIVATE', 'KEY'].join(' ')}-----`;
  expect(redacted([jwt, [edge('BEGIN'), random(64), random(64), edge('END')].join('\n')])).toEqual([
    '[BEARER_TOKEN]',
    '[SECRET]',
  ]);
});

test('fields are scanned further apart than any rule looks for context', () => {
  const used = BUILT_IN_RULES.filter(({ name }) => select(null).labelOfRule.has(name));
  expect(Math.max(...used.map(({ context }) => context?.withinChars ?? 0))).toBeLessThan(SEPARATOR.length);
});
