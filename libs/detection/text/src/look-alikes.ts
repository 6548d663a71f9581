import { pairs } from './fold';

const LATIN_OF = new Map([
  // Cyrillic
  ...pairs('аеорсухіјѕԁһԛԝӏкѵүАВЕКМНОРСТУХІЈЅԚԜӀҮ', 'aeopcyxijsdhqwlkvyABEKMHOPCTYXIJSQWIY'),
  // Greek
  ...pairs('αεικνορτυχγϳΑΒΕΖΗΙΚΜΝΟΡΤΥΧ', 'aeikvoptuxyjABEZHIKMNOPTYX'),
  // Armenian
  ...pairs('օոսհզց', 'onuhqg'),
  // The dotless i of Turkish
  ...pairs('ı', 'i'),
]);

const RUN = new RegExp(`[${[...LATIN_OF.keys()].join('')}]+`, 'g');
const LATIN = /[A-Za-z\u00c0-\u024f]/;
const NATIVE = /[\u0370-\u058f\u1f00-\u1fff]/;
/** Look-alikes that Russian, Ukrainian, Serbian and Greek do not use. */
const GIVEAWAY = /[ѕԁԛԝѵϳЅԚԜ]/;

export function isLookAlike(character: string): boolean {
  return LATIN_OF.has(character);
}

/**
 * Folds letters that pose as Latin ones, without moving any offset. A run of them is judged by its neighbours, so
 * that Russian or Greek words stay as they are.
 */
export function foldLookAlikes(text: string): string {
  return text.replace(RUN, (run: string, start: number) => {
    const neighbours = text.charAt(start - 1) + text.charAt(start + run.length);
    const posing = !NATIVE.test(neighbours) && (LATIN.test(neighbours) || GIVEAWAY.test(run));
    return posing ? Array.from(run, (letter) => LATIN_OF.get(letter)).join('') : run;
  });
}
