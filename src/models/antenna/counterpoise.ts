// A counterpoise holds the charge that the antenna lacks, on a small capacitance to the ground, so it is live.
// The antenna is far shorter than a wavelength, so this is electrostatics: the wires are cut into pieces, and their
// charges are found that give the antenna one potential and the counterpoise another, and that add up to nothing.
import { evenlySpaced, sum } from "../../core/numbers.js";
import { EPSILON0_F_PER_M, angularFrequency } from "../../rf/constants.js";
import { LeastSquares } from "../../rf/least-squares.js";
import { refuse } from "../checks.js";
import { type Point, type Span, chain, pointAt, spanLengthM } from "../wire-frame/frame.js";

const PIECES = 200;

/** Volts to earth for each ampere at the feed. The counterpoise is those spans that lie level at `baseHeightM`. */
export function counterpoiseVoltsPerAmp(
  spans: readonly Span[],
  baseHeightM: number,
  wireDiameterM: number,
  frequencyHz: number,
): number {
  const pieceM = sum(spans.map(spanLengthM)) / PIECES;
  const pieces = spans.flatMap((span) =>
    chain(
      evenlySpaced(0, 1, 1 + Math.ceil(spanLengthM(span) / pieceM)).map((along) => pointAt({ span, along })),
    ),
  );
  const isAntenna = pieces.map(({ from, to }) => from[2] !== baseHeightM || to[2] !== baseHeightM);

  // The unknowns are each piece's charge over 4πε₀, then the counterpoise's potential. The antenna's is 1 V more.
  const equations = new LeastSquares(pieces.length + 1);
  pieces.forEach((span, index) => {
    const [x, y, z] = pointAt({ span, along: 0.5 });
    // A piece's image in the ground is as far from this point as the piece is from the point's image.
    const potentials = pieces.map(
      (source) =>
        inverseDistance([x, y, z], source, wireDiameterM / 2) -
        inverseDistance([x, y, -z], source, wireDiameterM / 2),
    );
    equations.add([...potentials, -1], Number(isAntenna[index]));
  });
  equations.add([...pieces.map(() => 1), 0], 0);
  const solved = equations.solve() ?? refuse("Two wires lie on one another. Check the heights.");
  const chargeC = 4 * Math.PI * EPSILON0_F_PER_M * sum(solved.filter((_, index) => isAntenna[index]));
  return Math.abs(solved.at(-1)! / (angularFrequency(frequencyHz) * chargeC));
}

/** The mean of 1/distance from a point to a wire. Nothing is nearer to the wire's axis than its radius. */
function inverseDistance(point: Point, span: Span, radiusM: number): number {
  const lengthM = spanLengthM(span);
  const [fromM, toM] = [
    spanLengthM({ from: point, to: span.from }),
    spanLengthM({ from: point, to: span.to }),
  ];
  const alongM = (fromM ** 2 - toM ** 2 + lengthM ** 2) / (2 * lengthM);
  const asideM = Math.sqrt(Math.max(fromM ** 2 - alongM ** 2, radiusM ** 2));
  return (Math.asinh(alongM / asideM) + Math.asinh((lengthM - alongM) / asideM)) / lengthM;
}
