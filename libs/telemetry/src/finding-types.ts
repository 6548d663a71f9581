import { MODEL_TYPES } from '@sallyport/model';
import { categoryOf } from '@sallyport/rules';

export function isBuiltInType(type: string): boolean {
  return categoryOf(type) !== undefined || Object.hasOwn(MODEL_TYPES, type) || type === 'CANARY' || type === 'KEYWORD';
}
