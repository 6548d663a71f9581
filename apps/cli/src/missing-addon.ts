import { packageFile, StartupError } from '@sallyport/platform/runtime';

/** Gives the remedy in place of a failure to load RE2's addon, and any other error as it is. */
export function explainAddon(error: unknown): unknown {
  if (!(error instanceof Error) || !/\bre2\.node\b/.test(error.message)) return error;
  return new StartupError(
    `RE2's addon is missing, or was not built for Node ${process.version}: install scripts were off, or Node has changed.\n` +
      `To get it, run: node "${packageFile('tools/postinstall.mjs')}"`,
  );
}
