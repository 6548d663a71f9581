/** What a text would be about, if an ambiguous value in it were of each type. */
const SUBJECTS: Readonly<Record<string, string>> = {
  SSN: 'social security or a government identification number',
  EIN: "a company's tax identification number",
  SIN: 'social insurance or a government identification number',
  NATIONAL_ID: 'a national identity card or a government identification number',
  AADHAAR: 'a national identity card or a government identification number',
  TFN: "a person's tax file number",
  NPI: "a doctor's or health care provider's identification number",
  DEA_NUMBER: "a doctor's registration number for prescribing drugs",
  ACCOUNT: 'a bank account number',
};

/** A finding type as a model reads it: `VENDOR_NAME` becomes "vendor name". */
export function inWords(type: string): string {
  return type.toLowerCase().replaceAll('_', ' ');
}

export function topicHypothesis(topic: string): string {
  return `This text is about ${topic}.`;
}

export function valueHypothesis(type: string): string {
  return topicHypothesis(SUBJECTS[type] ?? `a person's ${inWords(type)}`);
}
