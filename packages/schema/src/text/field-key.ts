/**
 * A field's name as it starts the field's terms and slots. The characters that end it there (`:` before a word, `~`
 * before a stem, `=` before an exact value, `#` for a length) are escaped, so no field's prefix begins another's.
 * An escape is `%` and two digits, which leaves `%:` free to go before the parts of words.
 */
export function fieldKey(name: string): string {
  return name.replace(/[%:~#=\0]/g, (character) => '%' + character.charCodeAt(0).toString(16).padStart(2, '0'));
}
