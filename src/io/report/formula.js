// The arithmetic of the sliders. The transfer function is a straight-line program (see sliders.c).
// Run on complex numbers, it gives the frequency response; run on quotients of polynomials in s, it
// gives the two polynomials whose roots are the zeros and the poles.

// A complex number is [re, im].
const add = (a, b) => [a[0] + b[0], a[1] + b[1]];
const subtract = (a, b) => [a[0] - b[0], a[1] - b[1]];
const multiply = (a, b) => [a[0] * b[0] - a[1] * b[1], a[0] * b[1] + a[1] * b[0]];
const size = a => Math.hypot(a[0], a[1]);
const angle = a => Math.atan2(a[1], a[0]);
const polar = (radius, turn) => [radius * Math.cos(turn), radius * Math.sin(turn)];
const exp = a => polar(Math.exp(a[0]), a[1]);
const ONE = [1, 0];

function divide(a, b) {
  const r = size(b);
  return multiply([a[0] / r, a[1] / r], [b[0] / r, -b[1] / r]);
}

function raise(algebra, base, exponent) {
  let result = base;
  for (let k = 1; k < Math.abs(exponent); k++) result = algebra['*'](result, base);
  return exponent < 0 ? algebra.invert(result) : result;
}

const NUMBERS = {
  number: (re, im) => [re, im],
  invert: a => divide(ONE, a),
  '+': add,
  '*': multiply,
  '^': (a, b) => b[1] === 0 && b[0] !== 0 && Number.isInteger(b[0])
    ? raise(NUMBERS, a, b[0]) : exp(multiply(b, [Math.log(size(a)), angle(a)])),
  exp,
  sinh: a => [Math.sinh(a[0]) * Math.cos(a[1]), Math.cosh(a[0]) * Math.sin(a[1])],
  cosh: a => [Math.cosh(a[0]) * Math.cos(a[1]), Math.sinh(a[0]) * Math.sin(a[1])],
  tanh: a => divide(NUMBERS.sinh(a), NUMBERS.cosh(a)),
};

// A polynomial is the list of its real coefficients, from the constant up.
function polynomialSum(a, b) {
  const sum = (a.length > b.length ? a : b).map((_, k) => {
    const x = a[k] || 0, y = b[k] || 0;
    return Math.abs(x + y) > 1e-13 * Math.abs(x) ? x + y : 0; // what is left of x - x is noise
  });
  while (sum.length > 1 && sum[sum.length - 1] === 0) sum.pop();
  return sum;
}

function polynomialProduct(a, b) {
  const product = new Array(a.length + b.length - 1).fill(0);
  a.forEach((x, i) => b.forEach((y, k) => { product[i + k] += x * y; }));
  return product;
}

function quotient(above, below) {
  return below.length > 1 ? {above, below} : {above: above.map(x => x / below[0]), below: [1]};
}

// What is no quotient of real polynomials comes out as not a number.
const constantOf = a => a.above.length === 1 && a.below.length === 1 ? a.above[0] : NaN;
const QUOTIENTS = {
  number: (re, im) => quotient([im === 0 ? re : NaN], [1]),
  invert: a => quotient(a.below, a.above),
  '+': (a, b) => a.below.join() === b.below.join()
    ? quotient(polynomialSum(a.above, b.above), a.below)
    : quotient(polynomialSum(polynomialProduct(a.above, b.below), polynomialProduct(b.above, a.below)),
               polynomialProduct(a.below, b.below)),
  '*': (a, b) => quotient(polynomialProduct(a.above, b.above), polynomialProduct(a.below, b.below)),
  '^': (a, b) => Number.isInteger(constantOf(b)) && constantOf(b) !== 0
    ? raise(QUOTIENTS, a, constantOf(b)) : quotient([constantOf(a) ** constantOf(b)], [1]),
};

function run(program, algebra, values, s) {
  const results = [];
  for (const step of program) {
    const name = step[0];
    let result;
    if (name === 's') result = s;
    else if (name === 'x') result = algebra.number(values[step[1]], 0);
    else if (name === 'n') result = algebra.number(step[1], step[2]);
    else if (name.length > 1) result = (algebra[name] || (() => algebra.number(1, 0)))(results[step[1]]);
    else {
      result = results[step[1]];
      for (let k = 2; k < step.length; k++) result = algebra[name](result, results[step[k]]);
    }
    results.push(result);
  }
  return results[results.length - 1];
}

const responseAt = (program, values, hertz) =>
  run(program, NUMBERS, values, [0, 2 * Math.PI * hertz]);

// Starts on circles whose radii are the slopes of the upper hull of log|coefficient|.
function rootGuesses(p) {
  const guesses = [], heights = p.map(x => Math.log(Math.abs(x)));
  for (let from = 0; from < p.length - 1;) {
    const slope = k => (heights[k] - heights[from]) / (k - from);
    let to = p.length - 1;
    for (let k = to - 1; k > from; k--) if (slope(k) > slope(to)) to = k;
    for (let k = from; k < to; k++)
      guesses.push(polar(Math.exp(-slope(to)), 2 * Math.PI * k / (to - from) + 0.7 + from));
    from = to;
  }
  return guesses;
}

// Aberth's iteration: Newton's method for all roots at once, each repelled by the others.
function rootsOf(polynomial) {
  const atZero = Math.max(polynomial.findIndex(x => x !== 0), 0);
  const p = polynomial.slice(atZero), roots = rootGuesses(p);
  for (let sweep = 0, moved = true; moved && sweep < 200; sweep++) {
    moved = false;
    roots.forEach((x, i) => {
      let value = [0, 0], slope = [0, 0];
      for (let k = p.length - 1; k >= 0; k--) {
        slope = add(multiply(slope, x), value);
        value = add(multiply(value, x), [p[k], 0]);
      }
      const pull = roots.reduce((sum, other, k) =>
        k === i ? sum : subtract(sum, divide(ONE, subtract(x, other))), divide(slope, value));
      const change = divide(ONE, pull);
      if (!(size(change) > 1e-15 * size(x) && size(change) < Infinity)) return;
      roots[i] = subtract(x, change);
      moved = true;
    });
  }
  const tidy = x => x.map((part, k) => Math.abs(part) < (k ? 1e-7 : 1e-13) * size(x) ? 0 : part);
  return roots.map(tidy).concat(new Array(atZero).fill([0, 0]));
}

// Whether the gain times the product of s - zero over the product of s - pole is the response.
function rootsFit(program, values, {zeros, poles}, frequencies) {
  const gains = frequencies.map(hertz => {
    const s = [0, 2 * Math.PI * hertz];
    const sum = roots => roots.reduce((total, root) => total + Math.log(size(subtract(s, root))), 0);
    return Math.log(size(responseAt(program, values, hertz))) + sum(poles) - sum(zeros);
  });
  return gains.every(gain => Math.abs(gain - gains[0]) < 1e-3);
}

// The poles and zeros in rad/s, or null where they cannot be trusted. They are found for s/unit,
// with the unit in the middle of the band, so that no coefficient overflows.
function polesAndZeros(program, values, frequencies) {
  const unit = 2 * Math.PI * frequencies[frequencies.length >> 1];
  const {above, below} = run(program, QUOTIENTS, values, quotient([0, unit], [1]));
  if (!above.concat(below).every(Number.isFinite) || above.length + below.length > 200) return null;
  const [all, poles] = [above, below].map(p => rootsOf(p).map(x => multiply(x, [unit, 0])));
  const zeros = all.filter(zero => {
    const twin = poles.findIndex(pole => size(subtract(pole, zero)) <= 1e-7 * size(zero));
    return twin < 0 || !poles.splice(twin, 1);
  });
  return rootsFit(program, values, {zeros, poles}, frequencies) ? {zeros, poles} : null;
}

// Samples of [hertz, dB, degrees]: an even grid, and many more across each resonance.
function frequencyResponse(program, values, [low, high], roots) {
  const count = program.length > 2000 ? 150 : roots ? 300 : 2000, frequencies = [];
  for (let k = 0; k <= count; k++) frequencies.push(low * (high / low) ** (k / count));
  for (const [re, im] of roots ? roots.poles.concat(roots.zeros) : [])
    for (let k = -30; k <= 30 && im > 4 * Math.abs(re); k++) {
      const width = Math.max(Math.abs(re), im * 1e-4);
      if (k || re) frequencies.push((im + width * Math.sinh(k / 5)) / (2 * Math.PI));
    }
  const samples = frequencies.filter(hertz => hertz >= low && hertz <= high * (1 + 1e-12))
    .sort((a, b) => a - b).map(hertz => {
      const value = responseAt(program, values, hertz);
      return [hertz, 20 * Math.log10(size(value)), angle(value) * 180 / Math.PI];
    }).filter(sample => Number.isFinite(sample[1]));
  return unwrapped(samples);
}

// A response that starts as s^k starts near k quarter turns. A half turn goes down at a peak.
function unwrapped(samples) {
  samples.forEach((sample, k) => {
    const before = samples[k - 1], next = samples[1] || sample;
    const power = Math.round((next[1] - sample[1]) / 20 / Math.log10(next[0] / sample[0])) || 0;
    const rising = k > 1 && before[1] > samples[k - 2][1];
    const target = before ? before[2] + (rising ? -1 : 1) : 90 * power + 1e-6;
    sample[2] += 360 * Math.round((target - sample[2]) / 360);
  });
  return samples;
}
