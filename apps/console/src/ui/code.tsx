import { Copy } from 'lucide-react';
import { useRef } from 'react';
import { Button } from './button';
import { toast } from './toast';

export function Code({ label, children }: { label: string; children: string }) {
  const block = useRef<HTMLPreElement>(null);
  const copy = async (): Promise<void> => {
    try {
      await navigator.clipboard.writeText(children);
      toast('Copied');
    } catch {
      // A page served over plain HTTP has no clipboard.
      if (block.current) getSelection()?.selectAllChildren(block.current);
      toast('The text is selected; copy it with the keyboard');
    }
  };
  return (
    <div className="code">
      <pre ref={block} tabIndex={0} role="group" aria-label={label}>
        {children}
      </pre>
      <Button kind="quiet" icon={Copy} aria-label={`Copy: ${label}`} onPress={() => void copy()} />
    </div>
  );
}

export function Json({ label, value }: { label: string; value: unknown }) {
  return <Code label={label}>{JSON.stringify(value, null, 2)}</Code>;
}
