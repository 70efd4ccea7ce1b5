// Allan deviation on logarithmic axes, as SVG: a panel for each sensor.

import type { SensorNoise } from "../../../host/fusion/index.js";

const [PANEL_WIDTH, HEIGHT] = [480, 400];
const BOX = { left: 70, right: 460, top: 40, bottom: 345 };
/** Okabe and Ito's, which colour-blind readers can tell apart. */
const COLOURS = { x: "#d55e00", y: "#009e73", z: "#0072b2" };
const AXES = ["x", "y", "z"] as const;

function logScale(values: number[], from: number, to: number) {
  const logs = values.length > 0 ? values.map(Math.log10) : [0];
  const lowest = Math.floor(Math.min(...logs));
  const count = Math.max(1, Math.ceil(Math.max(...logs)) - lowest);
  const place = (value: number) =>
    Number((from + ((Math.log10(value) - lowest) / count) * (to - from)).toFixed(1));
  const powers = Array.from({ length: count + 1 }, (_, index) => lowest + index);
  const minors = powers
    .slice(0, -1)
    .flatMap((power) => [2, 3, 4, 5, 6, 7, 8, 9].map((step) => step * 10 ** power));
  return { place, powers, minors };
}

const text = (x: number, y: number, words: string, more = 'text-anchor="middle"') =>
  `<text x="${x}" y="${y}" ${more}>${words}</text>`;
const decade = (power: number) =>
  `10<tspan dy="-6" font-size="10">${`${power}`.replace("-", "−")}</tspan>`;

function panel(kind: string, sensor: SensorNoise): string[] {
  const { left, right, top, bottom } = BOX;
  const curves = AXES.map((axis) => sensor[axis].curve.filter(({ deviation }) => deviation > 0));
  const across = logScale(
    curves.flat().map(({ seconds }) => seconds),
    left,
    right,
  );
  const up = logScale(
    curves.flat().map(({ deviation }) => deviation),
    bottom,
    top,
  );
  const grid = (xs: number[], ys: number[], colour: string) => {
    const lines = [
      ...xs.map((x) => `M${across.place(x)} ${top}V${bottom}`),
      ...ys.map((y) => `M${left} ${up.place(y)}H${right}`),
    ];
    return `<path d="${lines.join("")}" stroke="${colour}"/>`;
  };
  const [middleX, middleY] = [(left + right) / 2, (top + bottom) / 2];
  const unit = kind === "gyroscope" ? "rad/s" : "m/s²";
  return [
    grid(across.minors, up.minors, "#eee"),
    grid(
      across.powers.map((power) => 10 ** power),
      up.powers.map((power) => 10 ** power),
      "#bbb",
    ),
    ...across.powers.map((power) => text(across.place(10 ** power), bottom + 20, decade(power))),
    ...up.powers.map((power) =>
      text(left - 6, up.place(10 ** power) + 5, decade(power), 'text-anchor="end"'),
    ),
    text(left, top - 14, kind, 'font-weight="bold"'),
    text(middleX, bottom + 42, "averaging time (s)"),
    text(-middleY, 20, `Allan deviation (${unit})`, 'text-anchor="middle" transform="rotate(-90)"'),
    ...AXES.flatMap((axis, index) => {
      const points = curves[index]?.map(
        ({ seconds, deviation }) => `${across.place(seconds)},${up.place(deviation)}`,
      );
      return [
        `<polyline points="${points?.join(" ")}" fill="none" stroke="${COLOURS[axis]}" stroke-width="2"/>`,
        text(
          right - 100 + 36 * index,
          top - 14,
          `— ${axis}`,
          `fill="${COLOURS[axis]}" font-weight="bold"`,
        ),
      ];
    }),
  ];
}

export function allanPlot(sensors: [kind: string, noise: SensorNoise][]): string {
  const width = PANEL_WIDTH * sensors.length;
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${HEIGHT}" viewBox="0 0 ${width} ${HEIGHT}" font-family="sans-serif" font-size="13">`,
    "<title>Allan deviation</title>",
    '<rect width="100%" height="100%" fill="white"/>',
    ...sensors.flatMap((entry, index) => [
      `<g transform="translate(${index * PANEL_WIDTH})">`,
      ...panel(...entry),
      "</g>",
    ]),
    "</svg>\n",
  ].join("\n");
}
