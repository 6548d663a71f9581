import type { ToolPreset } from '../policy/schema';

/**
 * A preset that ships with the product. Its allow list names only a service's own hosts, never a wildcard that would
 * also cover hosts of the service's customers, such as storage buckets.
 */
export interface BuiltInPreset extends ToolPreset {
  /** One sentence for the catalogue. */
  readonly description: string;
}
