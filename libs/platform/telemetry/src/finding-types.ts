import { MODEL_TYPES } from '@sallyport/contracts/proto';
import { categoryOf } from '@sallyport/detection/rules';

export function isBuiltInType(type: string): boolean {
  return categoryOf(type) !== undefined || Object.hasOwn(MODEL_TYPES, type) || type === 'CANARY' || type === 'KEYWORD';
}
