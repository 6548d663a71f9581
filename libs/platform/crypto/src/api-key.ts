import { randomInt } from 'node:crypto';

const ALPHABET = 'ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789';

/** 256 random bits as letters and digits, which no shell, URL or configuration file needs quoted. */
export function newSecret(): string {
  return Array.from({ length: 43 }, () => ALPHABET.charAt(randomInt(ALPHABET.length))).join('');
}

/** The prefix lets secret scanners, ours included, recognise a leaked key. */
export function newApiKey(): string {
  return `sp_${newSecret()}`;
}
