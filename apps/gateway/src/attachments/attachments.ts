import { Inject, Injectable } from '@nestjs/common';
import type { VerifyRequest } from '@sallyport/contracts/http-api';
import { type FileText, isRequestError, RequestError, type ScannerApi, SERVICES } from '@sallyport/contracts/proto';
import { binaryFormatOf, declaredKindOf } from '@sallyport/detection/attachments';
import { Settings } from '@sallyport/platform/runtime';
import { callContext, type Exchange } from '../exchange';
import { BodyWorkers } from '../workers/body-workers';
import { decodeAttachments, type DecodedFile, invalidAttachment, isImage } from './decode-files';

/** What came of a request's files, in the terms that the pipeline takes. */
export interface FileTexts {
  /** There is one text for each file, or none at all if the scanner failed. */
  readonly texts: string[];
  readonly uninspected: string[];
  readonly failed: string[];
}

const READABLE = 'send text, Markdown, CSV, JSON, HTML, PDF, DOCX, XLSX, PNG or JPEG';

function unknownFormat({ label: path, contentType }: DecodedFile): RequestError {
  const claim = declaredKindOf(contentType);
  if (claim === 'other') return invalidAttachment(`${path} has a content_type that cannot be read; ${READABLE}`);
  if (claim === 'any') return invalidAttachment(`${path} is in a format that cannot be read; ${READABLE}`);
  const claimed = { html: 'text', text: 'text', image: 'an image', document: 'a PDF, DOCX or XLSX file' }[claim];
  return invalidAttachment(`${path} is not ${claimed}, though its content_type says so`);
}

/** `messages[0].content[1].file` is in the part `messages[0].content[1]`. */
function partOf(path: string): string {
  return path.replace(/(?<=\])\.\w+$/, '');
}

@Injectable()
export class Attachments {
  constructor(
    @Inject(SERVICES.scanner.fullName) private readonly scanner: ScannerApi,
    private readonly workers: BodyWorkers,
    private readonly settings: Settings,
  ) {}

  /** Reads the attachments of a verify request, and refuses one that cannot be read. */
  async read(exchange: Exchange, attachments: NonNullable<VerifyRequest['attachments']>): Promise<FileTexts> {
    const encoded = attachments.map(({ content_type, data }, at) => ({
      label: `attachments[${at}]`,
      contentType: content_type,
      base64: data,
    }));
    const size = encoded.reduce((sum, { base64 }) => sum + base64.length, 0);
    const input = { files: encoded, limits: this.settings.limits };
    const files = await this.workers.run(decodeAttachments, input, size, exchange.principal.id);
    return textsOf(files, await this.extract(exchange, files), (file) => {
      throw unknownFormat(file);
    });
  }

  /**
   * Reads the files and images inside a proxied request. The provider may know formats that have no reader here, so those
   * are declared as uninspected, as are the images past the limits.
   */
  async readInline(exchange: Exchange, files: readonly DecodedFile[]): Promise<FileTexts> {
    if (files.length === 0) return { texts: [], failed: [], uninspected: [] };
    // The time for pictures may run out, so the newest are read first.
    const chosen = [...files.filter((file) => !isImage(file)), ...files.filter(isImage).reverse()].filter(
      ({ data }) => data,
    );
    const results = await this.extract(exchange, chosen);
    const skipped: FileText = { text: '', unread: ['image past the limits on attachments'], isUnknown: false };
    return textsOf(files, results && files.map((file) => results[chosen.indexOf(file)] ?? skipped), (file) => {
      if (['text', 'html', 'document'].includes(declaredKindOf(file.contentType))) throw unknownFormat(file);
      return isImage(file) ? 'image' : 'file';
    });
  }

  /** Returns undefined if the scanner cannot be reached, or does not finish. */
  private async extract(exchange: Exchange, decoded: readonly DecodedFile[]): Promise<FileText[] | undefined> {
    const files = decoded.flatMap(({ contentType, data }) => (data ? { contentType, data } : []));
    if (files.length === 0) return [];
    const { callTimeoutMs, fileTimeoutMs } = this.settings.limits;
    const call = (sent: typeof files, limitMs: number) =>
      this.scanner.extract({ files: sent, caller: exchange.principal.id }, callContext(exchange, limitMs));
    try {
      if (!files.some(({ data }) => binaryFormatOf(data))) return (await call(files, callTimeoutMs)).files;
      // OCR gets longer than other calls. An empty call beside it tells a frozen scanner from a busy one.
      const [answer] = await Promise.all([call(files, fileTimeoutMs), call([], callTimeoutMs)]);
      return answer.files;
    } catch (error) {
      if (isRequestError(error, 'unavailable')) return undefined;
      throw error;
    }
  }
}

function textsOf(
  files: readonly DecodedFile[],
  results: readonly FileText[] | undefined,
  whenUnknown: (file: DecodedFile) => string,
): FileTexts {
  if (!results) return { texts: [], uninspected: [], failed: ['extraction'] };
  const uninspected = files.flatMap((file, index) => {
    const { problem, isUnknown, unread = [] } = results[index] ?? {};
    if (problem) throw invalidAttachment(`${file.label} ${problem}`);
    return (isUnknown ? [whenUnknown(file)] : unread).map((what) => `${partOf(file.label)}: ${what}`);
  });
  return { texts: results.map(({ text }) => text), uninspected, failed: [] };
}
