import { textOf } from '@sallyport/platform/json';

/** Whether a file of this media type is read as text. */
export function isTextType(type: string): boolean {
  return /^(text\/|application\/(json|xml|csv))/i.test(type);
}

/** The type and the base64 of a `data:` URL. */
export function parseDataUrl(url: unknown): { type: string; data: string } | undefined {
  const [head, type] = /^data:([^,]{0,200});base64,/i.exec(textOf(url) ?? '') ?? [];
  return head && type !== undefined ? { type, data: (url as string).slice(head.length) } : undefined;
}

/** OpenAI's SDK calls a file's data base64, while its guides send a data URL. */
export function parseFileData(data: unknown): ReturnType<typeof parseDataUrl> {
  return typeof data === 'string' && /^[\w+/\s=-]+$/.test(data) ? { type: '', data } : parseDataUrl(data);
}
