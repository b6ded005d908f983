/**
 * The encoding that a file's first bytes show: UTF-16, as PowerShell writes it, or else UTF-8. The formats that Tenon
 * reads begin with ASCII, so a zero byte gives UTF-16 away even without a byte order mark.
 */
export function encodingOf([first, second]: Uint8Array): 'utf-8' | 'utf-16le' | 'utf-16be' {
  if ((first === 0xff && second === 0xfe) || (first !== 0 && second === 0)) return 'utf-16le';
  return (first === 0xfe && second === 0xff) || (first === 0 && second) ? 'utf-16be' : 'utf-8';
}
