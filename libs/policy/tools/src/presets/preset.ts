import type { ToolPreset } from '../policy/schema';

/**
 * A preset that ships with the product. Its allow list names a service's own hosts, and no wildcard under which the
 * service's customers get names, such as those of storage buckets.
 */
export interface BuiltInPreset extends ToolPreset {
  /** One sentence for the catalogue. */
  readonly description: string;
}
