import { getCountries, getCountryCallingCode, Metadata } from 'libphonenumber-js/min';

let lengthsByCode: Map<string, number[]> | undefined;

/**
 * Whether digits are a country's calling code and a number of a length that is used there. Only the library's table is
 * read, since its parser takes far longer than the rest of a scan.
 */
export function isPossibleNumber(digits: string): boolean {
  lengthsByCode ??= readLengths();
  for (let codeLength = 1; codeLength <= 3; codeLength += 1) {
    const lengths = lengthsByCode.get(digits.slice(0, codeLength));
    if (!lengths) continue;
    const length = digits.length - codeLength;
    // People often leave the trunk prefix in: +44 (0)20.
    return lengths.includes(length) || (digits[codeLength] === '0' && lengths.includes(length - 1));
  }
  return false;
}

function readLengths(): Map<string, number[]> {
  const lengths = new Map<string, number[]>();
  const metadata = new Metadata();
  for (const country of getCountries()) {
    metadata.selectNumberingPlan(country);
    const code = getCountryCallingCode(country);
    lengths.set(code, [...(lengths.get(code) ?? []), ...(metadata.numberingPlan?.possibleLengths() ?? [])]);
  }
  return lengths;
}
