/** An exact number, since in floating point 0.3 s are not 300 ticks of 1 ms. `bottom` is positive. */
export interface Fraction {
  readonly top: bigint;
  readonly bottom: bigint;
}

export const fraction = (top: bigint | number, bottom: bigint | number = 1n): Fraction => ({
  top: BigInt(top),
  bottom: BigInt(bottom),
});

/** `whole`.`decimals` × 10^`exponent`, from the digits. */
export function decimal(whole: string, decimals = '', exponent = 0): Fraction {
  const digits = BigInt(whole + decimals);
  const shift = exponent - decimals.length;
  return shift < 0 ? fraction(digits, 10n ** BigInt(-shift)) : fraction(digits * 10n ** BigInt(shift));
}

export const plus = (a: Fraction, b: Fraction): Fraction =>
  fraction(a.top * b.bottom + b.top * a.bottom, a.bottom * b.bottom);

export const minus = (a: Fraction, b: Fraction): Fraction => plus(a, fraction(-b.top, b.bottom));

export const times = (a: Fraction, b: Fraction): Fraction => fraction(a.top * b.top, a.bottom * b.bottom);

/** For a positive `b`. */
export const over = (a: Fraction, b: Fraction): Fraction => fraction(a.top * b.bottom, a.bottom * b.top);

export const isBelow = (a: Fraction, b: Fraction): boolean => a.top * b.bottom < b.top * a.bottom;

export const floor = ({ top, bottom }: Fraction): bigint => (top < 0n ? top - bottom + 1n : top) / bottom;

export const ceiling = ({ top, bottom }: Fraction): bigint => (top > 0n ? top + bottom - 1n : top) / bottom;

/** The nearest double, for a value of at least 10^−20. */
export const toNumber = ({ top, bottom }: Fraction): number => Number(`${(top * 10n ** 40n) / bottom}e-40`);
