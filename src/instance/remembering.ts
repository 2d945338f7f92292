/** Past this, the texts hardly repeat, and keeping more would only cost time and memory. */
const MOST_REMEMBERED = 10_000;

/** `read`, called once for each text. A large request repeats a few texts many times. */
export function remembering<Value>(read: (text: string) => Value): (text: string) => Value {
  const known = new Map<string, Value>();
  return (text) => {
    let value = known.get(text);
    if (value !== undefined) return value;
    value = read(text);
    if (known.size < MOST_REMEMBERED && value !== undefined) known.set(text, value);
    return value;
  };
}
