// Figures as tables show them.

/** Three significant digits, and no exponent. */
export function figure(value: number): string {
  return value.toLocaleString("en-US", { maximumSignificantDigits: 3 });
}

export const megabytes = (bytes: number): string => `${Math.round(bytes / 1e6)} MB`;
