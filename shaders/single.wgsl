// Plain f32 under the names of double-single.wgsl, so that a stage is written once for both precisions.

alias Real = f32;
alias Complex = vec2f;

const ONE = 1f;

fn real(x: f32) -> Real {
  return x;
}

fn highOf(x: Real) -> f32 {
  return x;
}

fn re(z: Complex) -> Real {
  return z.x;
}

fn im(z: Complex) -> Real {
  return z.y;
}

fn fromWide(z: vec4f) -> Complex {
  return z.xz;
}

fn toWide(z: Complex) -> vec4f {
  return vec4f(z.x, 0, z.y, 0);
}

fn less(a: Real, b: Real) -> bool {
  return a < b;
}

fn add(a: Real, b: Real) -> Real {
  return a + b;
}

fn product(a: Real, b: Real) -> Real {
  return a * b;
}

fn multiply(a: Real, b: Real) -> Real {
  return a * b;
}

fn divide(a: Real, b: Real) -> Real {
  return a / b;
}

fn fromInteger(k: u32) -> Real {
  return f32(k);
}
