/** `a · b + c` modulo `prime`, exact for operands from 0 to `prime` and a prime up to 2^32. */
export function multiplyAdd(a: number, b: number, c: number, prime: number): number {
  if (prime < 2 ** 15) return ((a * b + c) % prime) | 0;
  // Dividing is much faster than the remainder of doubles, and exact while the product is.
  if (prime < 2 ** 26) return a * b + c - prime * Math.floor((a * b + c) / prime);
  const high = Math.floor(b / 65536);
  return (((a * high) % prime) * 65536 + a * (b - high * 65536) + c) % prime;
}

/** The inverse of `a`, by Fermat's little theorem. */
export function inverse(a: number, prime: number): number {
  let result = 1;
  for (let power = prime - 2; power > 0; power = Math.floor(power / 2)) {
    if (power % 2 === 1) result = multiplyAdd(result, a, 0, prime);
    a = multiplyAdd(a, a, 0, prime);
  }
  return result;
}

export function isPrime(value: number): boolean {
  for (let divisor = 2; divisor * divisor <= value; divisor++) if (value % divisor === 0) return false;
  return value >= 2;
}
