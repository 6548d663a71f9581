export const PROFILE_NAMES = [
  'global-core',
  'payment',
  'us',
  'eu-iban',
  'eu-vat',
  'kr',
  'jp',
  'cn',
  'in',
  'ca',
  'au',
  'uk',
  'sg',
  'mx',
  'ph',
  'my',
  'br',
] as const;

export type ProfileName = (typeof PROFILE_NAMES)[number];

/** One kind of value, and the built-in rules that find it. */
export interface ProfileLabel {
  /** The value is replaced by this label in square brackets. */
  readonly label: string;
  readonly description: string;
  /** The label covers every rule of these finding types. */
  readonly types?: readonly string[];
  /** The label covers these rules, even if another label covers their whole type. */
  readonly rules?: readonly string[];
  /** The label also covers phone numbers that start with this calling code. */
  readonly callingCode?: string;
  /** If its profile is requested by name, the label also covers phone numbers whose digits match this pattern. */
  readonly localDigits?: RegExp;
  /** The value is found only when its name is next to it, or is its key. */
  readonly needsName?: true;
  /** The rule reports a value with no name beside it as ambiguous, and `isLikely` decides from the text around it. */
  readonly weighsBare?: true;
}

export interface PiiProfile {
  readonly description: string;
  readonly labels: readonly ProfileLabel[];
}

export const PROFILES: Readonly<Record<ProfileName, PiiProfile>> = {
  'global-core': {
    description: 'Contact details and credentials',
    labels: [
      { label: 'EMAIL', description: 'E-mail address', types: ['EMAIL_ADDRESS'] },
      { label: 'PHONE', description: 'Phone number of any country', types: ['PHONE_NUMBER'] },
      { label: 'API_KEY', description: "Key in a known vendor's format", types: ['API_KEY'] },
      { label: 'BEARER_TOKEN', description: 'Bearer token or JSON Web Token', types: ['BEARER_TOKEN', 'JWT'] },
      { label: 'SECRET', description: 'Password, private key or other secret', types: ['SECRET', 'PRIVATE_KEY'] },
    ],
  },
  payment: {
    description: 'Payment cards',
    labels: [{ label: 'CREDIT_CARD', description: 'Card number with a valid check digit', types: ['CREDIT_CARD'] }],
  },
  us: {
    description: 'United States',
    labels: [{ label: 'SSN', description: 'Social Security number', types: ['SSN'] }],
  },
  'eu-iban': {
    description: 'Bank accounts in Europe and beyond',
    labels: [{ label: 'IBAN', description: 'International bank account number', types: ['IBAN'] }],
  },
  'eu-vat': {
    description: 'European businesses',
    labels: [{ label: 'VAT_ID', description: 'VAT number', types: ['VAT_ID'], needsName: true }],
  },
  kr: {
    description: 'South Korea',
    labels: [
      { label: 'KRN', description: 'Resident registration number', types: ['KRN'] },
      { label: 'BRN', description: 'Business registration number', types: ['BRN'] },
      {
        label: 'ACCOUNT',
        description: 'Bank account number',
        rules: ['bank-account-kr', 'bank-account-kr-grouped', 'bank-account-number'],
        weighsBare: true,
      },
    ],
  },
  jp: {
    description: 'Japan',
    labels: [
      { label: 'MY_NUMBER', description: 'Individual number', types: ['MY_NUMBER'], needsName: true },
      {
        label: 'JP_PHONE',
        description: 'Japanese phone number',
        rules: ['phone-jp'],
        callingCode: '+81',
        localDigits: /^0(?:[5789]0\d{8}|[1-9]\d{8})$/,
      },
    ],
  },
  cn: {
    description: 'China',
    labels: [
      { label: 'CN_ID', description: 'Resident identity number', types: ['CN_ID'] },
      {
        label: 'CN_PHONE',
        description: 'Chinese mobile number',
        rules: ['phone-cn'],
        callingCode: '+86',
        weighsBare: true,
      },
    ],
  },
  in: {
    description: 'India',
    labels: [
      { label: 'AADHAAR', description: 'Aadhaar number', types: ['AADHAAR'], weighsBare: true },
      { label: 'PAN', description: 'Permanent account number', types: ['PAN'] },
    ],
  },
  ca: {
    description: 'Canada',
    labels: [{ label: 'SIN', description: 'Social insurance number', types: ['SIN'], weighsBare: true }],
  },
  au: {
    description: 'Australia',
    labels: [{ label: 'TFN', description: 'Tax file number', types: ['TFN'], weighsBare: true }],
  },
  uk: {
    description: 'United Kingdom',
    labels: [{ label: 'NINO', description: 'National Insurance number', types: ['NINO'] }],
  },
  sg: {
    description: 'Singapore',
    labels: [
      { label: 'SG_NRIC', description: 'NRIC or FIN', types: ['SG_NRIC'] },
      {
        label: 'SG_PHONE',
        description: 'Singapore phone number',
        rules: ['phone-sg'],
        callingCode: '+65',
        localDigits: /^[3689]\d{7}$/,
      },
    ],
  },
  mx: {
    description: 'Mexico',
    labels: [
      { label: 'CURP', description: 'Population registry code', types: ['CURP'] },
      { label: 'RFC', description: 'Taxpayer registry code', types: ['RFC'] },
    ],
  },
  ph: {
    description: 'Philippines',
    labels: [
      { label: 'PH_TIN', description: 'Taxpayer identification number', types: ['PH_TIN'], needsName: true },
      { label: 'PH_SSS', description: 'Social Security System number', types: ['PH_SSS'], needsName: true },
    ],
  },
  my: {
    description: 'Malaysia',
    labels: [{ label: 'MY_NRIC', description: 'Identity card number', types: ['MY_NRIC'], needsName: true }],
  },
  br: {
    description: 'Brazil',
    labels: [
      { label: 'CPF', description: "A person's taxpayer number", types: ['CPF'] },
      { label: 'CNPJ', description: "A company's taxpayer number", types: ['CNPJ'] },
    ],
  },
};
