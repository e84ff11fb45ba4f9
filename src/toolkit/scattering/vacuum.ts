// The constants of free space, in SI units (CODATA 2022).

export const LIGHT_SPEED = 299792458;
export const VACUUM_IMPEDANCE = 376.730313412;
