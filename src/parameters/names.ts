// The spellings of a name in the library, the command and Python.

/** `inverseNft` is `inverse-nft`. */
export const kebabCase = (name: string): string => name.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`);

/** The library's spelling of `rise-time` or `rise_time`. */
export const camelCase = (name: string): string => name.replace(/[-_]([a-z])/g, (_, letter) => letter.toUpperCase());
