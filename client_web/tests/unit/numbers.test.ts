import assert from 'node:assert/strict';
import { test } from 'node:test';

import { MathUtils } from 'three';

import {
  editable,
  parseTyped,
  shortest,
  significant,
  withUncertainty,
} from '../../src/text/numbers';

test('a reading has four significant digits at any size', () => {
  const written = {
    '0.1875': 0.1875,
    '0.01560': 0.0156,
    '−2.007': -2.00709,
    '10.00': 9.99996,
    '7673': 7672.6,
    '15000': 15000,
    '1.000×10⁷': 1e7,
    '−4.555×10⁻¹⁷': -4.5547e-17,
    '0': -0,
    '–': NaN,
  };
  for (const [words, value] of Object.entries(written)) assert.equal(significant(value), words);
});

test('settings and ticks have no trailing zeros', () => {
  const values = [100, 0.1 + 0.2, -1.5, 1e7, 2.5e-6, 0];
  assert.deepEqual(values.map(shortest), ['100', '0.3', '−1.5', '1×10⁷', '2.5×10⁻⁶', '0']);
  assert.deepEqual(values.map(editable), ['100', '0.3', '-1.5', '1e7', '2.5e-6', '0']);
});

test('a value ends where its uncertainty does', () => {
  const cases: [number, number, string][] = [
    [9.8123, 0.0432, '9.81 ± 0.04'],
    [4.02431, 0.0148, '4.024 ± 0.015'],
    [2.0071, 0.00096, '2.0071 ± 0.0010'],
    [5545.2, 38, '5550 ± 40'],
    [-0.0004, 0.006, '0.000 ± 0.006'],
    [-0.013, 0.021, '−0.013 ± 0.021'],
    [1.2341e-6, 1.52e-8, '(1.234 ± 0.015)×10⁻⁶'],
    [6.771e6, 4e3, '(6.771 ± 0.004)×10⁶'],
    [0, 0.05, '0.00 ± 0.05'],
    [4.0243, 0, '4.024'],
    [4.0243, 3e-16, '4.024'],
    [4.0243, NaN, '4.024'],
  ];
  for (const [value, uncertainty, words] of cases) {
    assert.equal(withUncertainty(value, uncertainty), words);
  }
  assert.equal(withUncertainty(undefined, 0.1), '–');
});

test('numbers are read as people type them', () => {
  const tenMillions = [
    '1e7',
    '1E+7',
    '1×10^7',
    '1 x 10^7',
    '1*10⁷',
    '10^7',
    '10,000,000',
    '１ｅ７',
  ];
  for (const typed of tenMillions) assert.equal(parseTyped(typed), 1e7, typed);
  assert.deepEqual(['−1×10⁻⁶', '４,5', '0。5', ' .5 '].map(parseTyped), [-1e-6, 4.5, 0.5, 0.5]);
  for (const typed of ['', ' ', '0x10', 'Infinity', '1e999', '1e', '2²', '1.2.3', '5 kg']) {
    assert.equal(parseTyped(typed), NaN, typed);
  }
});

test('whatever is shown can be typed back', () => {
  MathUtils.seededRandom(14);
  for (let round = 0; round < 500; round++) {
    const value = (MathUtils.seededRandom() - 0.5) * 10 ** (50 * MathUtils.seededRandom() - 32);
    for (const write of [significant, shortest, editable]) {
      assert.ok(Math.abs(parseTyped(write(value)) / value - 1) <= 5e-4, write(value));
    }
  }
});
