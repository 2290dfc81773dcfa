// A slider for each element value. Moving one redraws the Bode plot and the pole-zero map.

const DECADES = 2; // a slider's reach on either side of the netlist's value

function append(parent, tag, properties = {}) {
  return parent.appendChild(Object.assign(document.createElement(tag), properties));
}

// "4.7k" or "2meg" as a number; not a number for anything else.
function readQuantity(text) {
  const parts = /^\s*(\d*\.?\d+(?:e[-+]?\d+)?)\s*(meg|[afpnu\u00b5mkMGgT]?)\s*$/.exec(text);
  if (!parts) return NaN;
  const prefix = {meg: 'M', u: '\u00b5', g: 'G'}[parts[2]] || parts[2];
  return Number(parts[1]) * 1000 ** (PREFIXES.indexOf(prefix) - 6);
}

// Doubles may overflow in a long formula, so it must first give what elab itself found.
function formulaHolds(model, values) {
  const peak = Math.max(...model.checks.map(([, re, im]) => size([re, im])));
  return model.checks.every(([hertz, re, im]) =>
    size(subtract(responseAt(model.program, values, hertz), [re, im])) <=
      1e-6 * size([re, im]) + 1e-14 * peak);
}

// The band, widened by whole decades for each corner that has moved out of it.
function bandFor([low, high], original, roots) {
  const corners = set => set.poles.concat(set.zeros).map(root => size(root) / (2 * Math.PI)).filter(f => f > 0);
  if (!original || !roots) return [low, high];
  const before = corners(original), now = corners(roots);
  if (before.every(f => f >= low)) low = Math.min(low, ...now.map(f => 10 ** Math.floor(Math.log10(f))));
  if (before.every(f => f <= high)) high = Math.max(high, ...now.map(f => 10 ** Math.ceil(Math.log10(f))));
  return [low, high];
}

function addSlider(list, slider, onChange) {
  const label = append(list, 'label');
  append(label, 'span', {textContent: slider.name, title: slider.name});
  const input = append(label, 'input', {type: 'range', min: -DECADES, max: DECADES, step: 0.01});
  const output = append(label, 'output');
  const limit = Math.max(slider.most || Infinity, Math.abs(slider.value));
  input.value = 0;
  input.name = slider.name;
  input.addEventListener('input', onChange);
  return {input, read() {
    const moved = Number((slider.value * 10 ** Number(input.value)).toPrecision(3));
    const value = Number(input.value) === 0 ? slider.value : Math.max(Math.min(moved, limit), -limit);
    output.textContent = quantity(value, slider.unit);
    input.setAttribute('aria-valuetext', output.textContent);
    return value;
  }};
}

function addReadout(panel, model, onChange) {
  const line = append(panel, 'p', {textContent: 'At '});
  const middle = 10 ** Math.round(Math.log10(model.band[0] * model.band[1]) / 2);
  const input = append(line, 'input', {type: 'text', id: 'frequency', value: quantity(middle)});
  line.append(' Hz: ');
  const output = append(line, 'output', {id: 'reading'});
  input.setAttribute('aria-label', 'Frequency in hertz');
  input.addEventListener('input', onChange);
  return values => {
    const hertz = readQuantity(input.value), value = responseAt(model.program, values, hertz);
    input.setCustomValidity(Number.isNaN(hertz) ? 'Write a frequency such as 4.7k' : '');
    output.textContent = !(size(value) < Infinity) ? 'no value' : size(value) === 0 ? 'zero' :
      `${decimal(20 * Math.log10(size(value)), 6)} dB, ${decimal(angle(value) * 180 / Math.PI, 6)}\u00b0`;
  };
}

function start(model, panel) {
  const nominal = model.sliders.map(slider => slider.value);
  if (!formulaHolds(model, nominal)) {
    append(panel, 'p', {className: 'note', textContent: 'No sliders: the formula is too large for floating point.'});
    return;
  }
  const rootsFor = values => polesAndZeros(model.program, values, model.checks.map(check => check[0]));
  const [bode, poles] = ['bode', 'poles'].map(id => document.getElementById(id));
  const pictures = [bode, poles].filter(Boolean).map(figure => [figure, figure.querySelector('svg')]);
  const original = rootsFor(nominal), originalCurves = new Map();
  const list = append(panel, 'div', {className: 'list'});
  const sliders = model.sliders.map(slider => addSlider(list, slider, update));
  const showReading = addReadout(panel, model, update);
  const reset = append(panel, 'button', {type: 'button', textContent: 'Reset'});
  const changes = append(panel, 'p', {className: 'note changes'});

  function redraw(values) {
    const roots = rootsFor(values), band = bandFor(model.band, original, roots), key = band.join();
    if (!originalCurves.has(key))
      originalCurves.set(key, frequencyResponse(model.program, nominal, band, original));
    drawBode(bode, model.label, band, originalCurves.get(key),
             frequencyResponse(model.program, values, band, roots));
    if (poles) drawPoles(poles, model.label, original, roots);
  }

  function update() {
    const values = sliders.map(slider => slider.read());
    const moved = model.sliders.flatMap((slider, k) =>
      values[k] === nominal[k] ? [] : `${slider.name} = ${quantity(values[k], slider.unit)}`);
    showReading(values);
    reset.disabled = moved.length === 0;
    changes.textContent = moved.length === 0 ? '' :
      `The Bode plot and the pole-zero map are for ${moved.join(', ')}. All else is for the netlist.`;
    if (moved.length) redraw(values);
    else pictures.forEach(([figure, picture]) => figure.replaceChildren(picture));
  }

  reset.addEventListener('click', () => {
    sliders.forEach(slider => { slider.input.value = 0; });
    update();
  });
  update();
}

start(JSON.parse(document.getElementById('model').textContent), document.getElementById('sliders'));
