/**
 * The encoding that a file's first bytes show: UTF-16, as PowerShell writes it, or else UTF-8. The formats that Tenon
 * reads begin with ASCII, so a zero byte gives UTF-16 away even without a byte order mark.
 */
export function encodingOf([first, second]: Uint8Array): 'utf-8' | 'utf-16le' | 'utf-16be' {
  if ((first === 0xff && second === 0xfe) || (first !== 0 && second === 0)) return 'utf-16le';
  return (first === 0xfe && second === 0xff) || (first === 0 && second) ? 'utf-16be' : 'utf-8';
}

// Up to the last "@", since people leave "@" and "/" in passwords unescaped.
// It also takes a word that has none, so that no word is searched twice.
const USER_PASSWORD = /(:\/\/[^\s:/]*:)(?:\S+(@\S*)|\S*)/g;

/** Puts `mask` in place of the password of each `://user:password@` in the text. */
export function maskUrlPasswords(text: string, mask = '***'): string {
  return text.replace(USER_PASSWORD, (whole, user: string, host?: string) => (host ? user + mask + host : whole));
}
