// Binary numbers of every width, by NumPy's codes for them.

/**
 * A long double of 16 bytes is the x87's 80 bits with padding, or else IEEE quadruple precision, as on ARM Linux.
 * No file says which, so `longDoubleOf` judges by the numbers.
 */
export const LONG_DOUBLE = "f16";

/** `fraction` times 2^exponent, in two steps, since 2^exponent alone may be out of range. */
const scaled = (fraction: number, exponent: number): number =>
  fraction === 0 ? 0 : fraction * 2 ** (exponent >> 1) * 2 ** (exponent - (exponent >> 1));

function signed(head: number, mantissa: number, bits: number): number {
  const exponent = head & 0x7fff;
  const magnitude = exponent === 0x7fff ? Number.NaN : scaled(mantissa / 2 ** bits, exponent - 16383);
  return head & 0x8000 ? -magnitude : magnitude;
}

const extended: Getter = (view, offset) =>
  signed(view.getUint16(offset + 8, true), Number(view.getBigUint64(offset, true)), 63);

const quadruple: Getter = (view, offset, little) => {
  const [high, low] = [
    view.getBigUint64(offset + (little ? 8 : 0), little),
    view.getBigUint64(offset + (little ? 0 : 8), little),
  ];
  return signed(Number(high >> 48n), Number((((high & (2n ** 48n - 1n)) | (1n << 48n)) << 64n) | low), 112);
};

const half: Getter = (view, offset, little) => {
  const bits = view.getUint16(offset, little);
  const [exponent, fraction] = [(bits >> 10) & 31, bits & 1023];
  const magnitude =
    exponent === 31 ? Number.NaN : exponent === 0 ? fraction * 2 ** -24 : (1024 + fraction) * 2 ** (exponent - 25);
  return bits >> 15 ? -magnitude : magnitude;
};

export type Getter = (view: DataView, offset: number, little: boolean) => number;

export const GETTERS: Record<string, Getter> = {
  f2: half,
  f12: extended,
  f16: extended,
  f4: (view, offset, little) => view.getFloat32(offset, little),
  f8: (view, offset, little) => view.getFloat64(offset, little),
  i1: (view, offset) => view.getInt8(offset),
  i2: (view, offset, little) => view.getInt16(offset, little),
  i4: (view, offset, little) => view.getInt32(offset, little),
  i8: (view, offset, little) => Number(view.getBigInt64(offset, little)),
  u1: (view, offset) => view.getUint8(offset),
  u2: (view, offset, little) => view.getUint16(offset, little),
  u4: (view, offset, little) => view.getUint32(offset, little),
  u8: (view, offset, little) => Number(view.getBigUint64(offset, little)),
};

/**
 * The getter for long doubles that include those in `view`, or nothing if they are zeros in both formats. An x87 number
 * has its leading bit written out, unless it is zero. The low bits of a quadruple pass for that only by chance, and then
 * for one that is hardly ever within the range of Float64. The x87's padding may hold anything.
 */
export function longDoubleOf(view: DataView, little: boolean): Getter | undefined {
  if (!little) return quadruple;
  let found: Getter | undefined;
  let hasPadding = false;
  for (let at = 0; at + 16 <= view.byteLength; at += 16) {
    const exponent = view.getUint16(at + 8, true) & 0x7fff;
    if (exponent === 0 && view.getBigUint64(at, true) === 0n) {
      hasPadding ||= Math.abs((view.getUint16(at + 14, true) & 0x7fff) - 16383) < 1075;
    } else if (view.getUint8(at + 7) < 0x80) return quadruple;
    else if (exponent === 0x7fff || Math.abs(exponent - 16383) < 1075) found = extended;
    else if (Math.abs((view.getUint16(at + 14, true) & 0x7fff) - 16383) < 1075) return quadruple;
  }
  return found ?? (hasPadding ? quadruple : undefined);
}
