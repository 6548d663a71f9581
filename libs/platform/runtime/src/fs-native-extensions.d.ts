declare module 'fs-native-extensions' {
  /** Takes an exclusive lock on an open file, or says that another process has it. */
  export function tryLock(descriptor: number): boolean;
}
