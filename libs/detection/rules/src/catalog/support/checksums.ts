/** The digits of a value, without whatever sets them apart. */
export function digitsOf(value: string): string {
  return value.replace(/\D/g, '');
}

/** The letters and digits of a value, in capitals. */
export function compact(value: string): string {
  return value.replace(/[^a-z\d]/gi, '').toUpperCase();
}

/** The sum of the leading characters, each times its weight. A character counts as its distance from `0`. */
export function weightedSum(characters: string, weights: readonly number[]): number {
  return weights.reduce((sum, weight, at) => sum + weight * (characters.charCodeAt(at) - 48), 0);
}

/** The weights `from`, `from - 1` and so on down to `to`. */
export function descending(from: number, to: number): number[] {
  return Array.from({ length: from - to + 1 }, (_, at) => from - at);
}

export function luhn(value: string): boolean {
  const digits = digitsOf(value);
  let sum = 0;
  for (let place = 0; place < digits.length; place += 1) {
    const term = (digits.charCodeAt(digits.length - 1 - place) - 48) << (place % 2);
    sum += term > 9 ? term - 9 : term;
  }
  return sum % 10 === 0;
}

/** The remainder of ISO 7064 MOD 97-10, where the letters A to Z stand for 10 to 35. */
export function mod97(characters: string): number {
  let remainder = 0;
  for (const character of characters) {
    const value = parseInt(character, 36);
    remainder = (remainder * (value > 9 ? 100 : 10) + value) % 97;
  }
  return remainder;
}

/** ISO 7064 MOD 11,10. */
export function mod11And10(value: string): boolean {
  let sum = 5;
  for (const digit of digitsOf(value)) sum = ((((sum || 10) * 2) % 11) + Number(digit)) % 10;
  return sum === 1;
}

const VERHOEFF_PERMUTATION = '1576283094';

/** Verhoeff's scheme: a product in the symmetry group of the pentagon, of digits permuted by their place. */
export function verhoeff(value: string): boolean {
  let product = 0;
  for (const [place, character] of Array.from(digitsOf(value)).reverse().entries()) {
    let digit = Number(character);
    for (let turn = 0; turn < place % 8; turn += 1) digit = Number(VERHOEFF_PERMUTATION[digit]);
    const rotation = (product < 5 ? product + digit : product - digit + 10) % 5;
    product = rotation + (product < 5 === digit < 5 ? 0 : 5);
  }
  return product === 0;
}
