/** Undoes one layer of percent-encoding. Unlike `decodeURIComponent`, a stray `%` does not stop it. */
export function percentDecoded(text: string): string {
  return text.replace(/(?:%[\da-f]{2}){1,1024}/gi, (run) => Buffer.from(run.replaceAll('%', ''), 'hex').toString());
}
