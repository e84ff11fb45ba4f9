// The functions of functions.wgsl that rough kernels use. WGSL's own are good enough for these.

fn squareRoot(x: Real) -> Real {
  return sqrt(x);
}

fn logarithm(x: Real) -> Real {
  return select(log(x), x, isNan(x));
}
