/** Plain data, so that it goes into JSON as it is. */
export interface Complex {
  re: number;
  im: number;
}

export const complex = (re: number, im = 0): Complex => ({ re, im });
export const polar = (magnitude: number, angleRad: number): Complex =>
  complex(magnitude * Math.cos(angleRad), magnitude * Math.sin(angleRad));

export const ZERO: Complex = complex(0);
export const ONE: Complex = complex(1);

export const add = (a: Complex, b: Complex): Complex => complex(a.re + b.re, a.im + b.im);
export const subtract = (a: Complex, b: Complex): Complex => complex(a.re - b.re, a.im - b.im);
export const scale = (a: Complex, factor: number): Complex => complex(a.re * factor, a.im * factor);
export const multiply = (a: Complex, b: Complex): Complex =>
  complex(a.re * b.re - a.im * b.im, a.re * b.im + a.im * b.re);
export const conjugate = (a: Complex): Complex => complex(a.re, -a.im);
export const squaredMagnitude = (a: Complex): number => a.re * a.re + a.im * a.im;
export const magnitude = (a: Complex): number => Math.sqrt(squaredMagnitude(a));
export const phaseRad = (a: Complex): number => Math.atan2(a.im, a.re);
export const divide = (a: Complex, b: Complex): Complex =>
  scale(multiply(a, conjugate(b)), 1 / squaredMagnitude(b));
export const reciprocal = (a: Complex): Complex => divide(ONE, a);
