import type { Rule } from '../../rule';
import { isDate, WHOLE_WORD } from '../support/numbers';
import { amid } from '../support/samples';

type Issuer = readonly [code: string, adjective: string, format: RegExp, sample: string, otherNames: string];

/** Many countries share a format. A number belongs to the one that is named before it, or else to the first here. */
const ISSUERS: readonly Issuer[] = [
  ['us', 'US', /\d{9}|[a-z]\d{8}/, 'A12345678', 'usa|american|united states'],
  ['gb', 'British', /\d{9}/, '925076473', 'uk|united kingdom'],
  ['ca', 'Canadian', /[a-z]{2} ?\d{6}|[a-z]\d{6}[a-z]{2}/, 'P123456AA', 'canada'],
  ['in', 'Indian', /[a-z][ -]?\d{7}/, 'J1234567', 'india'],
  ['jp', 'Japanese', /[a-z]{2} ?\d{7}/, 'TK1234567', 'japan|旅券|パスポート'],
  ['au', 'Australian', /[a-z]{1,2}\d{7}/, 'PA1234567', 'australia'],
  ['nz', 'New Zealand', /(?:[a-z]{2}|n)\d{6}/, 'LA123456', 'nz'],
  ['ie', 'Irish', /[a-z]{2}\d{7}/, 'PB1234567', 'ireland'],
  ['fr', 'French', /\d{2} ?[a-z]{2} ?\d{5}/, '12AB34567', 'france|passeport'],
  ['it', 'Italian', /[a-z]{2} ?\d{7}/, 'YA1234567', 'italy|passaporto'],
  ['es', 'Spanish', /[a-z]{3}\d{6}/, 'PAA123456', 'spain|español'],
  ['pl', 'Polish', /[a-z]{2} ?\d{7}/, 'ZS 1234567', 'poland|paszport'],
  ['se', 'Swedish', /\d{8}|[a-z]{2}\d{7}/, '59000001', 'sweden'],
  ['ru', 'Russian', /\d{2}[ -]?\d{2} ?\d{6}|\d{2}[ -]?\d{7}/, '51 1234567', 'russia|паспорт'],
  ['cn', 'Chinese', /[eg]\d{8}|e[a-z]\d{7}/, 'EA1234567', 'china|护照'],
  ['kr', 'South Korean', /[msrod](?:\d{8}|\d{3}[a-z]\d{4})/, 'M123A4567', 'korean?|여권'],
  ['sg', 'Singapore', /[ek]\d{7}[a-z]/, 'K1234567A', 'singaporean'],
  ['ph', 'Philippine', /[a-z]\d{7}[a-z]|[a-z]{2}\d{6,7}|[a-z]\d{6}/, 'P1234567A', 'philippines|filipino'],
  ['my', 'Malaysian', /[ahk]\d{8}/, 'H12345678', 'malaysia'],
  ['mx', 'Mexican', /[a-z]\d{8}/, 'G12345678', 'mexico|mexicano'],
  ['br', 'Brazilian', /[a-z]{2}\d{6}/, 'FZ123456', 'brazil|passaporte'],
  ['za', 'South African', /[admt]\d{8}/, 'M12345678', 'south africa'],
  ['de', 'German', /[cfghjk][\dcfghj-nprtv-z]{8}(?:\dd?)?/, 'C01X00T47', 'germany|reisepass'],
  ['nl', 'Dutch', /[a-np-z]{2}[a-np-z\d]{6}\d/, 'NW12K34P5', 'netherlands|paspoort'],
];

const OTHER_SAMPLES: Readonly<Record<string, readonly string[]>> = {
  in: ['J-1234567'],
  nz: ['N123456'],
  ru: ['51-1234567', '45 09 123456', '4509123456'],
  ph: ['EB123456', 'K123456'],
  mx: ['C12345678'],
  de: ['C01X00T478D'],
};

const WORDS = [
  ...['passport', 'passports', 'reisepass', 'reisepassnummer', 'passnummer', 'passeport', 'pasaporte', 'passaporto'],
  ...[
    'passaporte',
    'paspoort',
    'paspoortnummer',
    'paszport',
    'paszportu',
    'паспорт',
    'パスポート',
    '旅券',
    '护照',
    '護照',
    '여권',
  ],
];

const TESTS = ISSUERS.map(([code, adjective, { source }, , otherNames]) => ({
  code,
  format: new RegExp(`^(?:${source})$`, 'i'),
  names: new RegExp(`(?<![a-z])(?:${adjective}|${otherNames})(?![a-z])`, 'i'),
}));

function issuerOf(value: string, before: string): string | undefined {
  // In "is 1234567" and "NO 1234567" the letters are a word.
  if (!/\d.*\d/.test(value) || /^(?:[a-z]+|N[OR]|I[DS]) /.test(value)) return undefined;
  if (isDate(value)) return undefined;
  const fitting = TESTS.filter(({ format }) => format.test(value));
  // Ten digits in a row are more often a phone number.
  return (fitting.find(({ names }) => names.test(before)) ?? (/^\d{10}$/.test(value) ? undefined : fitting[0]))?.code;
}

/** The check digit of ICAO Doc 9303, which follows its field. */
function hasCheckDigit(field: string): boolean {
  const values = Array.from(field.slice(0, -1), (character) => parseInt(character, 36) || 0);
  return values.reduce((sum, value, at) => sum + value * ([7, 3, 1][at % 3] ?? 0), 0) % 10 === Number(field.at(-1));
}

const PASSPORT = { type: 'PASSPORT', category: 'government_id' } as const;

export const passportRules: readonly Rule[] = [
  ...ISSUERS.map(([code, adjective, { source }, sample]): Rule => ({
    ...PASSPORT,
    ...WHOLE_WORD,
    name: `passport-${code}`,
    description: `${/^[AI]/.test(adjective) ? 'An' : 'A'} ${adjective} passport number, near a word for a passport.`,
    pattern: new RegExp(source, 'i'),
    validate: (value, before) => !/\d[.-]$/.test(before) && issuerOf(value, before) === code,
    confidence: { bare: 0, inContext: 0.85 },
    context: { words: WORDS, withinChars: 40 },
    examples: () => ({
      finds: [sample, ...(OTHER_SAMPLES[code] ?? [])].map((each) => amid(`${adjective} passport no. `, each, '.')),
      ignores: [
        { text: `Ticket ${sample}`, because: 'nothing calls it a passport' },
        { text: `Passport ${sample}0000`, because: 'too long' },
      ],
    }),
  })),
  {
    ...PASSPORT,
    name: 'passport-mrz',
    description: "The second line of any passport's machine-readable zone, with valid check digits.",
    pattern: /\b[A-Z\d][A-Z\d<]{8}\d[A-Z<]{3}\d{7}[MFX<]\d{7}[A-Z\d<]{14}[\d<]\d/,
    checksum: (line) => [line.slice(0, 10), line.slice(13, 20), line.slice(21, 28)].every(hasCheckDigit),
    confidence: 1,
    examples: () => ({
      finds: [amid('<<<<\n', 'L898902C36UTO7408122F1204159ZE184226B<<<<<10')],
      ignores: [{ text: 'L898902C37UTO7408122F1204159ZE184226B<<<<<10', because: 'wrong check digit' }],
    }),
  },
];
