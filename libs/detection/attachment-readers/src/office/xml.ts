import { Parser } from 'htmlparser2';
import { corrupt } from '../extraction';

const MAX_DEPTH = 512;

export type Attributes = Readonly<Record<string, string | undefined>>;

/** Names come without their prefixes, which each writer chooses for itself. */
export interface XmlHandler {
  open?(name: string, attributes: Attributes): void;
  /** All the text between two tags, and the element that holds it. */
  text?(text: string, within: string): void;
  close?(name: string): void;
  /** Comments and declarations. */
  aside?(text: string): void;
}

function local(name: string): string {
  return name.slice(name.indexOf(':') + 1);
}

/** Office writes a character that XML cannot hold as `_x000D_`. */
function unescape(text: string): string {
  return text.replace(/_x([\da-f]{4})_/gi, (_, code: string) => String.fromCharCode(parseInt(code, 16)));
}

/** Streams through a part. Entities that a document defines are never expanded or fetched. */
export function walkXml(xml: string, handler: XmlHandler): void {
  const open: string[] = [];
  let text = '';
  const flush = (): void => {
    if (text) handler.text?.(unescape(text), open.at(-1) ?? '');
    text = '';
  };
  const parser = new Parser(
    {
      onopentag(tag, given) {
        flush();
        const name = local(tag);
        if (open.push(name) > MAX_DEPTH) throw corrupt('its XML is nested too deeply');
        const attributes: Record<string, string> = {};
        for (const [key, value] of Object.entries(given))
          if (!key.startsWith('xmlns')) attributes[local(key)] = unescape(value);
        handler.open?.(name, attributes);
      },
      ontext: (piece) => void (text += piece),
      onclosetag() {
        flush();
        const name = open.pop() ?? '';
        handler.close?.(name);
      },
      oncomment: (comment) => handler.aside?.(comment),
      onprocessinginstruction: (name, content) => name !== '?xml' && handler.aside?.(content),
    },
    { xmlMode: true },
  );
  parser.write(xml);
  if (open.length > 0 || !/>\s*$/.test(xml.slice(-1024))) throw corrupt('its XML is cut short');
  parser.end();
  flush();
}

/** The name of a part's outermost element. Undefined if it is not XML. */
export function rootOf(xml: string): string | undefined {
  return /^\s*</.test(xml) ? /<(?:[\w.-]+:)?([a-z_][\w.-]*)/i.exec(xml)?.[1] : undefined;
}
