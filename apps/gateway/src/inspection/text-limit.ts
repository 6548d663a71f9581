import { textTooLarge } from '@sallyport/contracts/proto';
import type { Settings } from '@sallyport/platform/runtime';

export function requireTextLimit({ limits }: Pick<Settings, 'limits'>, texts: readonly { text: string }[]): void {
  if (texts.reduce((sum, { text }) => sum + Buffer.byteLength(text), 0) > limits.textBytes) {
    throw textTooLarge(limits.textBytes);
  }
}
