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
const RARE_LOOK_ALIKE = /[ѕԁԛԝѵϳЅԚԜ]/;

export function isLookAlike(character: string): boolean {
  return LATIN_OF.has(character);
}

/**
 * Replaces letters that imitate Latin ones, without moving any offset. A run is replaced only if its neighbours or its
 * own letters show that it is not part of a real Russian or Greek word.
 */
export function foldLookAlikes(text: string): string {
  return text.replace(RUN, (run: string, start: number) => {
    const neighbours = text.charAt(start - 1) + text.charAt(start + run.length);
    const posing = !NATIVE.test(neighbours) && (LATIN.test(neighbours) || RARE_LOOK_ALIKE.test(run));
    return posing ? Array.from(run, (letter) => LATIN_OF.get(letter)).join('') : run;
  });
}
