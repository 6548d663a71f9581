import * as thIdnr from 'stdnum/lib/cjs/th/idnr';
import * as twNatid from 'stdnum/lib/cjs/tw/natid';
import * as twUi from 'stdnum/lib/cjs/tw/ui';
import { verhoeffValidate } from 'stdnum/lib/cjs/util/checksum';
import { AMBIGUOUS, identifiers } from '../identifier';
import { acceptedBy, descending, weightedSum } from '../support/checksums';
import { isMonthAndDay } from '../support/numbers';

/** For each series, what is added to the sum and the check letters by remainder. */
const NRIC_SERIES: Readonly<Record<string, readonly [number, string]>> = {
  S: [0, 'JZIHGFEDCBA'],
  T: [4, 'JZIHGFEDCBA'],
  F: [0, 'XWUTRQPNMLK'],
  G: [4, 'XWUTRQPNMLK'],
  M: [3, 'XWUTRQPNJLK'],
};

function isNric(code: string): boolean {
  const [offset, letters] = NRIC_SERIES[code.charAt(0)] ?? [0, ''];
  return letters[(weightedSum(code.slice(1), [2, 7, 6, 5, 4, 3, 2]) + offset) % 11] === code[8];
}

function isMyNumber(code: string): boolean {
  const remainder = weightedSum(code, [...descending(6, 2), ...descending(7, 2)]) % 11;
  return (remainder <= 1 ? 0 : 11 - remainder) === Number(code[11]);
}

/** ISO 7064 MOD 11-2. */
function isResidentId(code: string): boolean {
  const weights = descending(17, 1).map((power) => 2 ** power % 11);
  return '10X98765432'[weightedSum(code, weights) % 11] === code[17];
}

function isBusinessNumber(code: string): boolean {
  return (weightedSum(code, [1, 3, 7, 1, 3, 7, 1, 3, 5, 1]) + Math.floor(Number(code[8]) / 2)) % 10 === 0;
}

/** A missing first letter counts as 36. */
function isHkid(code: string): boolean {
  const values = Array.from(code.padStart(9), (character) => (character === ' ' ? 36 : parseInt(character, 36)));
  return values.reduce((sum, value, at) => sum + value * (9 - at), 0) % 11 === 0;
}

export const asiaPacificRules = identifiers('government_id', [
  {
    // Numbers issued since October 2020 end in random digits, so there is no checksum to hold them to.
    name: 'krn-kr',
    type: 'KRN',
    is: 'A South Korean resident or foreigner registration number',
    pattern: /\d{6}~?[1-8]\d{6}/,
    words: ['rrn', 'krn', 'resident registration', 'national id', '주민', '외국인등록'],
    validate: (code) => isMonthAndDay(code.slice(2)),
    alone: [/\d{6} ?- ?\d{7}/, 0.8],
    samples: ['900101-1234567', '9001011234567'],
  },
  {
    name: 'brn-kr',
    type: 'BRN',
    is: 'A South Korean business registration number',
    pattern: /\d{3}~?\d{2}~?\d{5}/,
    words: ['brn', 'business registration', '사업자'],
    checksum: isBusinessNumber,
    alone: [/\d{3}-\d{2}-\d{5}/, 0.7],
    samples: ['123-45-67891'],
    mistyped: '123-45-67890',
  },
  {
    name: 'my-number-jp',
    type: 'MY_NUMBER',
    is: 'A Japanese individual number',
    pattern: /\d{4}~?\d{4}~?\d{4}/,
    words: ['マイナンバー', '個人番号', 'my number', 'individual number'],
    // That is how people give a phone number.
    rejects: (_value, before) => /y number(?: is)? $/.test(before),
    checksum: isMyNumber,
    samples: ['1234 5678 9018', '123456789018'],
    mistyped: '1234 5678 9012',
  },
  {
    name: 'resident-id-cn',
    type: 'CN_ID',
    is: 'A Chinese resident identity number',
    pattern: /[1-8]\d{5}~?(?:19|20)\d{2} ?\d{4}~?\d{3}[\dx]/,
    words: ['身份证', '身份號', '身份号', '身份證', 'resident id', 'id card', 'id number', 'national id'],
    validate: (code) => isMonthAndDay(code.slice(10)),
    checksum: isResidentId,
    alone: [/\d{6} ?\d{8} ?\d{3}[\dx]/i, 0.9],
    samples: ['11010519491231002X', '110105 19491231 002X'],
    mistyped: '110105194912310021',
  },
  {
    name: 'hkid-hk',
    type: 'NATIONAL_ID',
    is: 'A Hong Kong identity card number',
    pattern: /[a-z]{1,2}\d{6}(?: ?\([\da]\)|[\da]| \d)/,
    words: ['hkid', 'hong kong id', '香港身份'],
    checksum: isHkid,
    alone: [/[A-Z]{1,2}\d{6} ?\([\dA]\)/, 0.85],
    samples: ['A123456(3)', 'A123456 3'],
    mistyped: 'A123456(4)',
  },
  {
    name: 'national-id-tw',
    type: 'NATIONAL_ID',
    is: 'A Taiwanese identity card number',
    pattern: /[a-z][1289]\d{8}/,
    words: ['身分證', '身份證', 'taiwan id', 'national id'],
    checksum: acceptedBy(twNatid, twUi),
    samples: ['A123456789'],
    mistyped: 'A123456780',
  },
  {
    name: 'aadhaar-in',
    type: 'AADHAAR',
    is: 'An Indian Aadhaar number',
    pattern: /\d{4}~?\d{4}~?\d{4}/,
    words: ['aadhaar', 'aadhar', 'adhaar', 'uidai', 'आधार'],
    checksum: (code) => code >= '2' && verhoeffValidate(code),
    alone: [/\d{4}[ -]\d{4}[ -]\d{4}/, AMBIGUOUS],
    samples: ['2345 6789 0124', '234567890124'],
    mistyped: '2345 6789 0123',
  },
  {
    name: 'pan-in',
    type: 'PAN',
    is: 'An Indian permanent account number',
    pattern: /[a-z]{5}\d{4}[a-z]/,
    words: ['pan', 'permanent account', 'पैन'],
    // The fourth letter gives the kind of holder.
    alone: [/[A-Z]{3}[ABCFGHJKLPT][A-Z]\d{4}[A-Z]/, 0.7],
    samples: ['ABCPE1234F'],
  },
  {
    name: 'nric-sg',
    type: 'SG_NRIC',
    is: 'A Singapore NRIC or FIN',
    pattern: /[stfgm]\d{7}[a-z]/,
    words: ['nric', 'fin', 'ic number'],
    checksum: isNric,
    alone: [/[STFGM]\d{7}[A-Z]|[stgm]\d{7}[a-z]/, 0.85],
    samples: ['S1234567D', 'G1234567X'],
    mistyped: 'S1234567A',
  },
  {
    name: 'nric-my',
    type: 'MY_NRIC',
    is: 'A Malaysian identity card number',
    pattern: /\d{6}~?\d{2}~?\d{4}/,
    words: ['mykad', 'nric', 'ic', 'kad pengenalan', 'no kp', 'no. kp', 'k/p'],
    validate: (code) => isMonthAndDay(code.slice(2)),
    samples: ['900101-14-5678', '900101145678'],
  },
  {
    name: 'tin-ph',
    type: 'PH_TIN',
    is: 'A Philippine taxpayer identification number',
    pattern: /\d{3}[ -]\d{3}[ -]\d{3}(?:[ -]\d{3,5})?|\d{12}/,
    words: ['tin', 'bir', 'taxpayer identification', 'tax identification'],
    samples: ['123-456-789-000', '123-456-789'],
  },
  {
    name: 'sss-ph',
    type: 'PH_SSS',
    is: 'A Philippine Social Security System number',
    pattern: /\d{2}~?\d{7}~?\d/,
    words: ['sss', 'social security system'],
    samples: ['34-1234567-8'],
  },
  {
    name: 'national-id-th',
    type: 'NATIONAL_ID',
    is: 'A Thai personal identification number',
    pattern: /[1-8]~?\d{4}~?\d{5}~?\d{2}~?\d/,
    words: ['thai id', 'ประชาชน'],
    checksum: acceptedBy(thIdnr),
    alone: [/\d-\d{4}-\d{5}-\d{2}-\d/, 0.85],
    samples: ['1-2345-67890-12-1'],
    mistyped: '1-2345-67890-12-3',
  },
  {
    name: 'tfn-au',
    type: 'TFN',
    is: 'An Australian tax file number',
    pattern: /\d{3}~?\d{3}~?\d{2,3}|\d{2} \d{3} \d{3}/,
    words: ['tfn', 'tax file'],
    checksum: (code) =>
      weightedSum(code, code.length === 9 ? [1, 4, 3, 7, 5, 8, 6, 9, 10] : [10, 7, 8, 4, 6, 3, 5, 1]) % 11 === 0,
    alone: [/\d{3} \d{3} \d{3}/, AMBIGUOUS],
    samples: ['123 456 782', '123456782'],
    mistyped: '123 456 789',
  },
]);
