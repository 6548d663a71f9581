/** A program's name, without a version such as 7.4.7.2, which would be taken for an IP address. */
export function withoutVersion(program: string): string {
  return program.replace(/(?<=[a-z][ /]v?)\d{1,2}(\.\d{1,3}){3}(?![\d.])/gi, '');
}
