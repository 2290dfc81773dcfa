// Added to the end of a report. It acts as a reader would, compares what the page then shows with
// what elab has worked out, and leaves a line for each check in <pre id="verdicts">.
// `expected` is null for a page without sliders, or has: the slider to move and its new position,
// and the results of `ac` and `poles` with that value set.
(() => {
  const verdicts = [];
  const check = (holds, what) => verdicts.push(`${holds ? 'PASS' : 'FAIL'} ${what}`);
  const enter = (input, value) => {
    input.value = value;
    input.dispatchEvent(new Event('input', {bubbles: true}));
  };
  const numbersIn = text => text.replace(/\u2212/g, '-').match(/-?[\d.]+(e[-+]?\d+)?/g).map(Number);
  const turn = degrees => Math.abs(degrees - 360 * Math.round(degrees / 360));

  // The curve of a panel at a frequency, read off against the labels of the axes as they are drawn.
  function readOff(panel, hertz) {
    const svg = document.querySelector('#bode svg'), frame = svg.querySelectorAll('rect')[panel].getBBox();
    const texts = anchor => [...svg.querySelectorAll(`text[text-anchor=${anchor}]`)];
    const at = (text, name) => Number(text.getAttribute(name));
    const across = texts('middle').filter(text => readQuantity(text.textContent) > 0)
      .map(text => [Math.log(readQuantity(text.textContent)), at(text, 'x')]);
    const down = texts('end').map(text => [at(text, 'y') - 4, numbersIn(text.textContent)[0]])
      .filter(([y]) => y >= frame.y && y <= frame.y + frame.height);
    const along = ([a, b], x) => a[1] + (b[1] - a[1]) * (x - a[0]) / (b[0] - a[0]);
    const x = along(across, Math.log(hertz));
    const curve = [...svg.querySelectorAll('polyline')[2 * panel + 1].points].map(p => [p.x, p.y]);
    const k = curve.findIndex(point => point[0] > x);
    return along(down, along(curve.slice(k - 1), x));
  }

  function checkRoots(model, values) {
    const found = polesAndZeros(model.program, values, model.checks.map(point => point[0]));
    for (const kind of ['poles', 'zeros']) {
      const wanted = expected.roots[kind].map(root => [root.re, root.im]);
      check(found[kind].length === wanted.length && wanted.every(root =>
        found[kind].some(other => size(subtract(root, other)) <= 1e-5 * size(root))), `the ${kind}`);
    }
    check(document.querySelectorAll(`#poles path[stroke="${BLUE}"]`).length === expected.roots.poles.length,
          'a cross for each pole');
  }

  function checkSliders() {
    const model = JSON.parse(document.getElementById('model').textContent);
    const before = document.getElementById('bode').firstElementChild.outerHTML;
    const inputs = [...document.querySelectorAll('input[type=range]')];
    enter(inputs.find(input => input.name === expected.slider), expected.position);
    for (const point of expected.ac.points) {
      enter(document.getElementById('frequency'), point.frequency);
      const [gain, phase] = numbersIn(document.getElementById('reading').textContent);
      check(Math.abs(gain - point.magnitude_db) < 1e-3 && turn(phase - point.phase_deg) < 1e-3,
            `the reading at ${point.frequency} Hz is ${gain} dB, ${phase} degrees`);
      check(Math.abs(readOff(0, point.frequency) - point.magnitude_db) < 0.1 &&
            turn(readOff(1, point.frequency) - point.phase_deg) < 0.5, `the curves at ${point.frequency} Hz`);
    }
    if (expected.roots)
      checkRoots(model, model.sliders.map((slider, k) => slider.value * 10 ** inputs[k].value));
    for (const end of [-2, 2]) inputs.slice(0, 8).forEach(input => enter(input, end));
    check(!/NaN|Infinity/.test(document.querySelector('.bench').innerHTML), 'plots at the ends of the sliders');
    document.querySelector('#sliders button').click();
    check(document.getElementById('bode').firstElementChild.outerHTML === before, 'reset');
  }

  try {
    if (expected) checkSliders();
    check(document.querySelector('math').getBoundingClientRect().height > 0, 'mathematics is shown');
    document.body.style.width = '360px';
    check(document.body.scrollWidth <= 360, 'the page fits a phone');
  } catch (error) {
    check(false, error.stack);
  }
  Object.assign(document.body.appendChild(document.createElement('pre')),
                {id: 'verdicts', textContent: `\n${verdicts.join('\n')}\nDONE\n`});
})();
