// Bode and pole-zero plots in the browser, to the measures and colours of draw/plot/layout.c.

const LEFT = 72, RIGHT = 594, TOP = 38;
const BLUE = '#0072b2', PALE = '#b0b0b0';

function draw(parent, tag, attributes, words) {
  const node = document.createElementNS('http://www.w3.org/2000/svg', tag);
  for (const name in attributes) node.setAttribute(name, attributes[name]);
  if (words) node.textContent = words;
  return parent.appendChild(node);
}

const write = (svg, x, y, words, anchor = 'middle', more = {}) =>
  draw(svg, 'text', {x, y, fill: '#222', 'font-size': 13, 'text-anchor': anchor, ...more}, words);

const PREFIXES = ['a', 'f', 'p', 'n', '\u00b5', 'm', '', 'k', 'M', 'G', 'T'];

function decimal(x, digits = 4) {
  return String(Number(x.toPrecision(digits))).replace(/^-/, '\u2212');
}

function quantity(x, unit = '', digits = 4) {
  const rounded = Number(x.toPrecision(digits)), gap = unit && ' ';
  const thousands = Math.floor(Math.log10(Math.abs(rounded)) / 3 + 1e-9);
  const plain = !unit && Math.abs(x) >= 0.01 && Math.abs(x) < 1000;
  if (plain || PREFIXES[thousands + 6] === undefined) return decimal(x, digits) + gap + unit;
  return decimal(rounded / 1000 ** thousands, digits) + gap + PREFIXES[thousands + 6] + unit;
}

// A scale has a title, ticks as [value, label], and the share of its length at which a value lies.
function evenScale(title, low, high, step, label) {
  const ticks = [];
  for (let k = Math.ceil(low / step); k * step <= high; k++) ticks.push([k * step, label(k * step)]);
  return {title, ticks, share: x => (x - low) / (high - low)};
}

function roundStep(least, preferred = []) {
  const power = 10 ** Math.floor(Math.log10(least));
  return preferred.find(step => step >= least && least > 5) ||
    [1, 2, 5, 10].map(factor => factor * power).find(step => step >= least);
}

function fittedScale(title, values, preferred) {
  let low = Math.min(...values), high = Math.max(...values);
  if (!(high - low > 1e-3)) [low, high] = values.length ? [low - 10, low + 10] : [-10, 10];
  const step = roundStep((high - low) / 7, preferred);
  low = step * Math.floor(low / step + 1e-6);
  high = step * Math.ceil(high / step - 1e-6);
  return evenScale(title, low - (high - low) * 0.06, high + (high - low) * 0.06, step, decimal);
}

function frequencyScale([low, high]) {
  const decades = Math.log10(high / low), stride = Math.ceil(decades / 10), ticks = [];
  const share = x => Math.log10(x / low) / decades, title = 'Frequency (Hz)';
  if (decades < 1)
    return {...evenScale(title, low, high, roundStep((high - low) / 6), x => quantity(x, '', 9)), share};
  for (let power = Math.floor(Math.log10(low)); 10 ** power <= high * 1.001; power++)
    for (let digit = 1; digit < (stride > 1 ? 2 : 10); digit++)
      ticks.push([digit * 10 ** power, digit === 1 && power % stride === 0 ? quantity(10 ** power) : '']);
  return {title, ticks, share};
}

// Linear near 0, and logarithmic on both sides.
function signedScale(title, low, high, knee, most) {
  const warp = x => Math.asinh(x / knee), length = warp(high) - warp(low);
  const share = x => 0.06 + 0.88 * (warp(x) - warp(low)) / length;
  const stride = Math.ceil(length / Math.LN10 / most), ticks = [[0, '0']];
  for (let power = Math.ceil(Math.log10(knee)); 10 ** power <= Math.max(-low, high); power++) {
    const labelled = power % stride === 0 && share(10 ** power) - share(0) > 0.7 / most;
    for (const x of [-(10 ** power), 10 ** power]) ticks.push([x, labelled ? quantity(x) : '']);
  }
  return {title: title + ', logarithmic', ticks, share};
}

function planeScales(roots, aspect) {
  const sizes = roots.map(size).filter(r => r > 0), titles = ['Real part (rad/s)', 'Imaginary part (rad/s)'];
  const least = sizes.length ? Math.min(...sizes) : 1, most = Math.max(least, ...sizes);
  const wide = most > 50 * least, extent = wide ? 10 * least : most / 8;
  const low = Math.min(-extent, ...roots.map(r => r[0])), high = Math.max(extent, ...roots.map(r => r[0]));
  const top = Math.max(extent, ...roots.map(r => r[1])), knee = 10 ** Math.floor(Math.log10(least)) / 2;
  if (wide) return [signedScale(titles[0], low, high, knee, 9), signedScale(titles[1], -top, top, knee, 7)];
  const half = 1.3 * Math.max(top, (high - low) / 2 / aspect), middle = (low + high) / 2;
  const step = roundStep(half / 3.6);
  return [evenScale(titles[0], middle - half * aspect, middle + half * aspect, step, x => quantity(x)),
          evenScale(titles[1], -half, half, step, x => quantity(x))];
}

// Draws a frame with its grid, and gives the function that places a point in it.
function drawPanel(svg, top, height, x, y, {last, plane}) {
  const bottom = top + height, within = share => share > -1e-6 && share < 1 + 1e-6;
  const place = (u, v) => [LEFT + x.share(u) * (RIGHT - LEFT), bottom - y.share(v) * height];
  const ink = (value, label) => plane && value === 0 ? '#6b6b6b' : label ? '#d4d4d4' : '#eee';
  for (const [value, label] of x.ticks.filter(tick => within(x.share(tick[0])))) {
    const at = place(value, 0)[0];
    draw(svg, 'path', {d: `M${at} ${top}V${bottom}`, stroke: ink(value, label)});
    if (last && label) write(svg, at, bottom + 19, label);
  }
  for (const [value, label] of y.ticks.filter(tick => within(y.share(tick[0])))) {
    const at = place(1, value)[1];
    draw(svg, 'path', {d: `M${LEFT} ${at}H${RIGHT}`, stroke: ink(value, label)});
    if (label) write(svg, LEFT - 6, at + 4, label, 'end');
  }
  draw(svg, 'rect', {x: LEFT, y: top, width: RIGHT - LEFT, height, stroke: '#6b6b6b'});
  write(svg, -top - height / 2, 18, y.title, 'middle', {'font-size': 14, transform: 'rotate(-90)'});
  if (last) write(svg, (LEFT + RIGHT) / 2, bottom + 40, x.title, 'middle', {'font-size': 14});
  return place;
}

// A new picture in place of the figure's own, and as large, so that the sliders stay where they are.
function newPicture(figure, title) {
  const old = figure.querySelector('svg'), attributes = {};
  for (const name of ['width', 'height', 'viewBox', 'font-family', 'fill', 'stroke-linejoin', 'role'])
    attributes[name] = old.getAttribute(name);
  old.remove();
  const svg = draw(figure, 'svg', attributes);
  draw(svg, 'title', {}, title);
  write(svg, 310, 24, title, 'middle', {'font-size': 16});
  return svg;
}

// The curve for the netlist's own values stays, in grey.
function drawBode(figure, label, band, original, samples) {
  const svg = newPicture(figure, 'Bode plot of ' + label), x = frequencyScale(band);
  const panels = [['Magnitude (dB)', [10, 20, 40, 60, 100]], ['Phase (\u00b0)', [15, 30, 45, 90, 180, 360]]];
  panels.forEach(([title, steps], k) => {
    const y = fittedScale(title, original.concat(samples).map(sample => sample[k + 1]), steps);
    const place = drawPanel(svg, TOP + 210 * k, 190, x, y, {last: k === 1});
    for (const [curve, stroke] of [[original, PALE], [samples, BLUE]]) {
      const points = curve.map(sample => place(sample[0], sample[k + 1]).map(p => p.toFixed(2))).join(' ');
      draw(svg, 'polyline', {points, stroke, 'stroke-width': 2});
    }
  });
}

function rootWords([re, im]) {
  return [re || !im ? quantity(re) : '', im ? '\u00b1 j' + quantity(im) : ''].join(' ').trim();
}

function drawPoles(figure, label, original, roots) {
  const svg = newPicture(figure, 'Poles and zeros of ' + label);
  if (!roots) return write(svg, 310, 200, 'They cannot be found accurately for these values.');
  const sets = original ? [[original, PALE], [roots, BLUE]] : [[roots, BLUE]];
  const [x, y] = planeScales(sets.flatMap(([set]) => set.poles.concat(set.zeros)), (RIGHT - LEFT) / 380);
  const place = drawPanel(svg, TOP + 20, 380, x, y, {last: true, plane: true});
  write(svg, LEFT, TOP + 6, '\u00d7 poles \u2003 \u25cb zeros \u2003 grey: with the values of the netlist', 'start');
  for (const [set, stroke] of sets) {
    for (const [u, v] of set.poles.map(root => place(...root)))
      draw(svg, 'path', {d: `M${u - 5} ${v - 5}l10 10m0 -10l-10 10`, stroke, 'stroke-width': 2});
    for (const [cx, cy] of set.zeros.map(root => place(...root)))
      draw(svg, 'circle', {cx, cy, r: 5, stroke, 'stroke-width': 2});
  }
  const upper = roots.poles.concat(roots.zeros).filter(root => root[1] >= 0).sort((a, b) => a[0] - b[0]);
  const labels = new Map(upper.map(root => [rootWords(root), place(...root)]));
  [...labels].forEach(([words, [u, v]], k) => {
    if (labels.size <= 4) write(svg, Math.min(Math.max(u, LEFT + 60), RIGHT - 60), v + (k % 2 ? 22 : -12), words);
  });
}
