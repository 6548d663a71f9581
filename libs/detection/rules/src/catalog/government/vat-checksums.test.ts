import { hasVatCheckDigits } from './vat-checksums';

// Random numbers of each country and form, which python-stdnum accepts.
const SOUND = `
  ATU37113271 BE0111608101 BG187366878 BG7275023318 CY65887510R CZ55546587 CZ8002014251 DE777757146
  DK61192689 EE972943321 EL490491734 ESN65103079 ESH1525259F ES18159234K FI03243956 FR64310660915
  GB581622397 GB670713931701 HR64068689711 HU05538919 IE0625721W IE7468762LA IE9R06379I IT53812240876
  LT870154614 LT395938257213 LU55896141 LV42771077772 LV25089915662 LV32233482896 MT68410158 NL618320271B06
  PL6017089404 PT718809386 RO50726825 RO7712422037 RO902089 SE570217703001 SI19165854 SK8093290370
  XI581622397
`.match(/\w+/g);

test.each(SOUND)('%s is sound, and few of its neighbours are', (code) => {
  expect(hasVatCheckDigits(code)).toBe(true);
  const others = [...'0123456789'].filter((digit) => digit !== code[7]);
  const mistyped = others.map((digit) => code.slice(0, 7) + digit + code.slice(8));
  // Some countries have several schemes, so a slip may pass by another.
  expect(mistyped.filter(hasVatCheckDigits).length).toBeLessThan(4);
});

test('an unknown country is not sound', () => expect(hasVatCheckDigits('ZZ136695976')).toBe(false));
