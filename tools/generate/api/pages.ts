// Lays the public names out as the pages of the API reference.

import type { Documented, PublicName } from "./read.js";

const API_FOLDER = "docs/reference/api";

interface Page {
  file: string;
  title: string;
  subject: string;
  /** A name goes on the first page that matches the path of its source. */
  sources: RegExp;
}

const PAGES: Page[] = [
  {
    file: "simulator.md",
    title: "Simulator",
    subject: "Simulated boards, buses, sensors and plants, with faults to inject.",
    sources: /^host\/(sim\/|board\/model)/,
  },
  {
    file: "sensors.md",
    title: "Motion sensors",
    subject: "Reading a BNO08x or a raw IMU chip: opening it, its samples and its events.",
    sources:
      /^host\/(imu\/(?!export)|node\/imu|browser\/bno08x|generated\/(bno08x|sens|driver)|formats\/.*calibration)/,
  },
  {
    file: "maths.md",
    title: "Maths and fusion",
    subject: "Quaternions, fixed point, orientation filters, calibration and noise.",
    sources: /^host\/(math|fusion|generated\/math)/,
  },
  {
    file: "formats.md",
    title: "File formats",
    subject: "Captures, IMU logs, MCAP, wide tables, GPX tracks and NMEA.",
    sources: /^host\/(formats\/(capture|imu-log|mcap|gpx)|imu\/export|gps)/,
  },
  {
    file: "boards.md",
    title: "Boards and buses",
    subject: "What a board gives firmware, and the real buses of Linux and of browsers.",
    sources: /^host\/(board|node\/(?!flight-recorder)|browser\/(?!firmware))/,
  },
  {
    file: "running.md",
    title: "Building and running firmware",
    subject: "The compiler, `Firmware`, clocks, errors, traces, recording and replay.",
    sources: /^(host|tools)\//,
  },
  {
    file: "firmware-kernel.md",
    title: "Kernel",
    subject: "Tasks, time, queues, locks and timers, with `Status`, `Text` and ring buffers.",
    sources: /^assembly\/(base|kernel|ports\/host)\//,
  },
  {
    file: "firmware-mocks.md",
    title: "Mocks for specs",
    subject: "Buses and pins for testing a driver with as-pect.",
    sources: /^assembly\/ports\/spec\//,
  },
  {
    file: "firmware-peripherals.md",
    title: "Peripherals",
    subject: "Opening a board's devices, and using pins, buses, converters and storage.",
    sources: /^assembly\/(hal|ports)\//,
  },
  {
    file: "firmware-sensors.md",
    title: "Sensor drivers",
    subject: "The BNO08x, raw IMU chips, the sensor service and GPS receivers.",
    sources: /^assembly\/(sensing|drivers|services\/(sensors|sample-json))/,
  },
  {
    file: "firmware-maths.md",
    title: "Maths and fusion for firmware",
    subject: "Quaternions, fixed point, orientation filters, calibration and distances.",
    sources: /^assembly\/math\//,
  },
  {
    file: "firmware-services.md",
    title: "Services",
    subject: "The shell, settings and track files, drawing, LEDs and state machines.",
    sources: /^assembly\/services\//,
  },
];

/** Names that keep working like any other, but that few programs need. They end their page. */
const LOW_LEVEL: Record<string, string[]> = {
  "tickwork/assembly": [
    "addSampleJson",
    "animate",
    "Bno08xOutlet",
    "FALLING_PIXELS_HEIGHT",
    "FALLING_PIXELS_WIDTH",
    "isBno08xRvc",
    "isConsoleInteractive",
    "Journal",
    "parseNumber",
    "Records",
    "SAMPLE_JSON_CAPACITY",
    "SENSOR_LIMIT",
    "SensorTrack",
    "SensorTracks",
    "Words",
  ],
  "tickwork/sim": ["FAULT_KINDS", "FaultKind", "HostCargo", "NamedDacs"],
};

const NOTICE = "<!-- Made from doc comments by `npm run generate`. Edit those, not this page. -->";

const isLowLevel = ({ entry, name }: PublicName) => LOW_LEVEL[entry]?.includes(name) ?? false;
const isForFirmware = ({ file }: Page) => file.startsWith("firmware-");

/** By name, whatever the case, and the same in every locale. */
function byName(first: PublicName, second: PublicName): number {
  const [a, b] = [first.name.toLowerCase(), second.name.toLowerCase()];
  return Number(a > b) - Number(a < b);
}

function pageOf({ file, name }: PublicName): Page {
  const page = PAGES.find(({ sources }) => sources.test(file));
  if (!page) throw new Error(`no page of the API reference takes ${name}, from ${file}`);
  return page;
}

const codeBlock = (code: string) => `\`\`\`ts\n${code.trim()}\n\`\`\``;

/** The source wraps its comments, but a page has one line to a paragraph or list item. */
const unwrap = (comment: string) => comment.replace(/(?<!\n)\n(?!\n|- |\d+\. ) */g, " ");

function memberItem({ signature, comment }: Documented): string {
  const code = signature.includes("`") ? `\`\` ${signature} \`\`` : `\`${signature}\``;
  return `- ${code}${comment && `\\\n  ${unwrap(comment).replaceAll("\n", "\n  ")}`}`;
}

class Layout {
  private readonly pages = new Map<Page, PublicName[]>();
  private readonly anchors = new Map<PublicName, string>();

  constructor(names: PublicName[]) {
    const sorted = names.toSorted((a, b) => +isLowLevel(a) - +isLowLevel(b) || byName(a, b));
    for (const item of sorted) {
      const neighbours = this.namesOn(pageOf(item));
      // Markdown viewers number the anchors of headings that differ only in case.
      const repeats = neighbours.filter((other) => byName(other, item) === 0).length;
      this.anchors.set(item, item.name.toLowerCase() + (repeats > 0 ? `-${repeats}` : ""));
      this.pages.set(pageOf(item), [...neighbours, item]);
    }
  }

  files(): Map<string, string> {
    const texts: [string, string[]][] = [
      ["README.md", this.index()],
      ...PAGES.map((page): [string, string[]] => [page.file, this.page(page)]),
    ];
    return new Map(
      texts.map(([file, blocks]) => [
        `${API_FOLDER}/${file}`,
        `${[NOTICE, ...blocks].filter(Boolean).join("\n\n")}\n`,
      ]),
    );
  }

  private namesOn(page: Page): PublicName[] {
    return this.pages.get(page) ?? [];
  }

  private links(items: PublicName[], from?: Page): string {
    const link = (item: PublicName) => {
      const page = pageOf(item);
      return `[\`${item.name}\`](${page === from ? "" : page.file}#${this.anchors.get(item)})`;
    };
    return items.map(link).join(", ");
  }

  private section(item: PublicName, page: Page): string[] {
    const related = this.links(item.mentions.toSorted(byName), page);
    return [
      `### ${item.name}`,
      item.signature && codeBlock(item.signature),
      unwrap(item.comment),
      ...item.examples.map(codeBlock),
      item.members.map(memberItem).join("\n"),
      `From \`${item.entry}\`.${related && ` See also ${related}.`}`,
    ];
  }

  private page(page: Page): string[] {
    const items = this.namesOn(page);
    const usual = items.filter((item) => !isLowLevel(item));
    const lowLevel = items.filter(isLowLevel);
    const language = isForFirmware(page) ? "firmware, in AssemblyScript" : "TypeScript";
    return [
      `# ${page.title}`,
      `${page.subject} This page of the [API reference](README.md) is for ${language}.`,
      this.links(usual, page),
      "## Names, from A to Z",
      ...usual.flatMap((item) => this.section(item, page)),
      ...(lowLevel.length > 0
        ? [
            "## Low-level names",
            "These serve the shipped programs and drivers. They keep working, but few programs need them.",
          ]
        : []),
      ...lowLevel.flatMap((item) => this.section(item, page)),
    ];
  }

  private index(): string[] {
    const summary = (page: Page) => {
      const items = this.namesOn(page);
      const lowLevel = this.links(items.filter(isLowLevel));
      return [
        `### [${page.title}](${page.file})`,
        page.subject,
        this.links(items.filter((item) => !isLowLevel(item))),
        lowLevel && `Low-level: ${lowLevel}`,
      ];
    };
    const pages = PAGES.toSorted((a, b) => (a.title > b.title ? 1 : -1));
    return [
      "# API reference",
      "Every name that the package exports, by subject. The text is that of the doc comments, which an editor shows too.",
      "## TypeScript",
      "Each name says which entry point it comes from. `tickwork/node` and `tickwork/browser` also export all of `tickwork`.",
      ...pages.filter((page) => !isForFirmware(page)).flatMap(summary),
      "## Firmware",
      "These come from `tickwork/assembly`, and the mocks from `tickwork/assembly/ports/spec`. Firmware makes its objects at start-up, since it cannot allocate later. A parameter of type `usize` is an address in the firmware's memory.",
      ...pages.filter(isForFirmware).flatMap(summary),
    ];
  }
}

/** What each page should hold, by its path from the package root. */
export function apiPages(names: PublicName[]): Map<string, string> {
  return new Layout(names).files();
}
