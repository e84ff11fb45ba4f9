// Complex arithmetic in either precision.

fn narrowed(x: Wide) -> Real {
  return re(fromWide(vec4f(x, 0, 0)));
}

fn conjugate(z: Complex) -> Complex {
  return Complex(re(z), -im(z));
}

// i conj(z).
fn swapped(z: Complex) -> Complex {
  return Complex(im(z), re(z));
}

fn complexAdd(a: Complex, b: Complex) -> Complex {
  return Complex(add(re(a), re(b)), add(im(a), im(b)));
}

fn complexScale(z: Complex, factor: Real) -> Complex {
  return Complex(multiply(re(z), factor), multiply(im(z), factor));
}

fn complexMultiply(a: Complex, b: Complex) -> Complex {
  return Complex(
    add(product(re(a), re(b)), -product(im(a), im(b))),
    add(product(re(a), im(b)), product(im(a), re(b))),
  );
}

// Re conj(a) b.
fn inner(a: Complex, b: Complex) -> Real {
  return add(product(re(a), re(b)), product(im(a), im(b)));
}
