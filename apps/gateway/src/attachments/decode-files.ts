import { RequestError } from '@sallyport/contracts/proto';
import { declaredKindOf } from '@sallyport/detection/attachments';
import type { Limits } from '@sallyport/platform/runtime';
import type { InlineFile } from '@sallyport/proxy/formats';
import { bodyTask } from '../workers/body-task';

export interface DecodedFile extends Omit<InlineFile, 'base64'> {
  /** This is absent for an image that is past the limits on attachments. */
  readonly data?: Uint8Array;
}

export function invalidAttachment(message: string): RequestError {
  return new RequestError('invalid', message, 'invalid_attachment');
}

export function isImage({ contentType }: Pick<InlineFile, 'contentType'>): boolean {
  return declaredKindOf(contentType) === 'image';
}

/** Decodes the attachments of a verify request. All must be within the limits. */
export const decodeAttachments = bodyTask(
  'decodeAttachments',
  ({ files, limits }: { files: readonly InlineFile[]; limits: Limits }): DecodedFile[] => {
    requireCount(files, limits);
    return files.map((file) => decode(file, limits, '.data'));
  },
);

/** Decodes the files in a proxied request. A conversation may hold more images than the limits allow, and the newest are kept. */
export function decodeInlineFiles(files: readonly InlineFile[], limits: Limits): DecodedFile[] {
  if (files.length === 0) return [];
  const documents = files.filter((file) => !isImage(file));
  requireCount(documents, limits);
  const images = files.filter(
    (file) => isImage(file) && Buffer.byteLength(file.base64, 'base64') <= limits.attachmentBytes,
  );
  const kept = new Set([...documents, ...images.reverse().slice(0, limits.attachments - documents.length)]);
  return files.map((file) =>
    kept.has(file) ? decode(file, limits) : { label: file.label, contentType: file.contentType },
  );
}

function requireCount(files: readonly InlineFile[], { attachments }: Limits): void {
  if (files.length > attachments) throw invalidAttachment(`attachments has more than the limit of ${attachments}`);
}

function decode({ label, contentType, base64 }: InlineFile, { attachmentBytes }: Limits, field = ''): DecodedFile {
  const data = decodeBase64(base64);
  if (!data) throw invalidAttachment(`${label}${field} is not base64`);
  if (data.length > attachmentBytes)
    throw invalidAttachment(`${label} is larger than the limit of ${attachmentBytes} bytes`);
  return { label, contentType, data };
}

/** Takes base64 as people send it: wrapped in lines, in the URL alphabet, without padding, or as a data URL. */
function decodeBase64(data: string): Buffer | undefined {
  const text = data
    .replace(/^\s*data:[^,]{0,200};base64,/i, '')
    .replace(/\s+/g, '')
    .replace(/={1,2}$/, '');
  // Node's decoder stops or skips at anything else, which would leave part of the file unread.
  return /[^\w+/-]/.test(text) || text.length % 4 === 1 ? undefined : Buffer.from(text, 'base64');
}
